"""A scene as a Matplotlib figure. It uses no pyplot, and no text is read as mathematics."""

from __future__ import annotations

import io
import textwrap
import warnings
from collections.abc import Iterator
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from raycoord_exact.reporting.geometry.scene import PANEL_POINTS, SIZE, Mark, Panel, Scene, Spot
from raycoord_exact.reporting.geometry.styles import GREY, INK, LEGEND_RADIUS, STYLES, Style

_SETTINGS = {
    "text.parse_math": False,
    "text.color": INK,
    "font.size": 9,
    "axes.edgecolor": "#b3bcc6",
    "axes.labelcolor": INK,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "lines.scale_dashes": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "raycoord",
}
_MARGIN, _LETTER, _LINE = 14, 5.3, 14
_ABOVE, _BELOW = 26, 44
"""Room for a panel's title, and for its lower axis. All lengths are in points."""


class Picture(Figure):
    """A figure that shows itself in a notebook, whatever Matplotlib's backend is."""

    def render(self, format: str) -> bytes:
        """The content of an ``svg`` or a ``png`` file; the same walk gives the same bytes."""
        stream = io.BytesIO()
        with _style(), warnings.catch_warnings():
            if format == "svg":
                warnings.filterwarnings("ignore", "Glyph .* missing")
            metadata = {"Date": None} if format == "svg" else None
            self.savefig(stream, format=format, dpi=150, metadata=metadata)
        return stream.getvalue()

    def _repr_png_(self) -> bytes:
        return self.render("png")

    def _repr_svg_(self) -> str:
        return self.render("svg").decode()


def draw(scene: Scene, title: str, notes: list[str]) -> Picture:
    """The title and its notes, then the panels in rows, then the legend: beside a lone panel."""
    count = len(scene.panels)
    columns = 2 if count == 4 else min(count, 3)
    lefts = [max(map(_left_room, scene.panels[k::columns])) for k in range(columns)]
    entry = 44 + _LETTER * max((len(meaning) for _, meaning in scene.legend), default=0)
    panels = sum(lefts) + columns * (PANEL_POINTS + _MARGIN) + _MARGIN
    width = panels + (max(entry, 160) if count == 1 else _MARGIN)
    lines = [line for note in notes for line in textwrap.wrap(note, int(width / _LETTER) - 6)]
    across = 1 if count == 1 else int((width - _MARGIN) // entry)
    top, pitch = 2 * _MARGIN + _LINE * len(lines) + 6, _ABOVE + PANEL_POINTS + _BELOW
    bottom = 0 if count == 1 else 8 + 16 * -(-len(scene.legend) // across)
    height = top + pitch * -(-count // columns) + bottom
    with _style():
        picture = Picture(figsize=(width / 72, height / 72))
        left = _MARGIN / width
        picture.text(left, 1 - 24 / height, title, size=12, weight="bold")
        for k, line in enumerate(lines):
            picture.text(left, 1 - (40 + _LINE * k) / height, line, color=GREY)
        for k, panel in enumerate(scene.panels):
            row, column = divmod(k, columns)
            x = _MARGIN + sum(lefts[: column + 1]) + column * (PANEL_POINTS + _MARGIN)
            y = height - top - pitch * (row + 1) + _BELOW
            box = (x / width, y / height, PANEL_POINTS / width, PANEL_POINTS / height)
            _draw_panel(picture.add_axes(box), panel)
        beside = (panels / width, 1 - (top + _ABOVE - 8) / height)
        _draw_legend(picture, scene, across, beside if count == 1 else None)
    return picture


def _draw_legend(picture: Picture, scene: Scene, across: int, corner: Spot | None) -> None:
    """Below the panels, or from its upper left ``corner``."""
    styles = [STYLES[name] for name, _ in scene.legend]
    picture.legend(
        [_sample(style._replace(radius=min(style.radius, LEGEND_RADIUS))) for style in styles],
        [meaning for _, meaning in scene.legend],
        loc="upper left" if corner else "lower center",
        bbox_to_anchor=corner,
        ncols=across,
        frameon=False,
        labelspacing=0.8,
    )


def _style() -> Any:
    return matplotlib.style.context(["default", _SETTINGS])


def _left_room(panel: Panel) -> float:
    return 28 + _LETTER * 1.1 * max((len(text) for _, text in panel.y.ticks), default=0)


def _draw_panel(axes: Axes, panel: Panel) -> None:
    axes.set_title(panel.title, loc="left", size=10)
    for axis, (name, ticks) in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
        axis.set_ticks([place for place, _ in ticks], [text for _, text in ticks])
        axis.set_label_text(name)
    for depth, mark in enumerate(panel.marks):
        _draw_mark(axes, mark, depth / len(panel.marks))
    halo = [withStroke(linewidth=2, foreground="white", alpha=0.8)]
    for style, text, x, y, angle in panel.labels:
        placing: dict[str, Any] = {"ha": "center", "va": "center", "rotation": angle, "size": 8.5}
        axes.text(x, y, text, path_effects=halo, color="white", **placing)
        axes.text(x, y, text, color=STYLES[style].colour, **placing)
    axes.set(xlim=(0, SIZE), ylim=(0, SIZE))


def _draw_mark(axes: Axes, mark: Mark, depth: float) -> None:
    style = STYLES[mark.style]
    paths = [list(_spots(style, path)) for path in mark.paths]
    if style.kind == "area":
        axes.add_collection(PolyCollection(paths, facecolors=style.fill, lw=0, zorder=depth))
    elif style.kind == "line":
        dashes = [(0, style.dashes)] if style.dashes else "solid"
        lines = LineCollection(paths, colors=style.colour, lw=style.width, linestyles=dashes)
        axes.add_collection(lines).set_zorder(depth)
    else:
        markers = _sample(style)
        assert isinstance(markers, Line2D)
        markers.set_data(*zip(*(spot for path in paths for spot in path), strict=True))
        axes.add_line(markers).set_zorder(depth)


def _spots(style: Style, path: list[int]) -> Iterator[Spot]:
    if style.kind != "dots":
        return zip(path[::2], path[1::2], strict=True)
    x, y, far_x, far_y, count = path
    shares = (k / max(1, count - 1) for k in range(count))
    return ((x + share * (far_x - x), y + share * (far_y - y)) for share in shares)


def _sample(style: Style) -> Line2D | Patch:
    """An artist in this style, with nothing to draw yet."""
    if style.kind == "area":
        return Patch(facecolor=style.fill, edgecolor=style.colour, lw=0.4)
    if style.kind == "line":
        return Line2D([], [], color=style.colour, lw=style.width, dashes=style.dashes)
    return Line2D(
        [],
        [],
        linestyle="none",
        marker=Path([*style.outline, (0, 0)], closed=True) if style.outline else "o",
        markersize=2 * style.radius,
        markerfacecolor=style.fill,
        markeredgecolor=style.colour,
        markeredgewidth=style.width,
    )
