"""How each kind of mark looks. The colours stay apart for readers who confuse red and green."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

Outline = tuple[tuple[float, float], ...]


class Style(NamedTuple):
    """Lengths are in points. A marker is an ``outline`` of radius 1, or a circle if it has none."""

    kind: Literal["line", "area", "marker", "dots"]
    meaning: str
    colour: str
    width: float = 0.0
    dashes: tuple[float, ...] = ()
    fill: str = "none"
    radius: float = 0.0
    outline: Outline = ()


def _star(points: int, inner: float) -> Outline:
    corners = ((math.pi * k / points, inner if k % 2 else 1.0) for k in range(2 * points))
    return tuple((round(r * math.sin(a), 3), round(r * math.cos(a), 3)) for a, r in corners)


INK, GREY, GRID = "#1f2933", "#66727f", "#e3e7ec"
_BLUE, _ORANGE, _GREEN, _GOLD, _PINK = "#1859a9", "#e8710a", "#2f7d62", "#ffc83d", "#c2185b"
_SQUARE = ((-1, -1), (1, -1), (1, 1), (-1, 1))
_SERIES = ("#00897b", "#7e57c2", "#b8860b", "#4aa3df", "#8d5b4c", "#d873a8")

LEGEND_RADIUS = 6.0

SERIES = len(_SERIES)
"""How many slacks one chart can tell apart."""

STYLES = {
    "cone": Style("area", "cone of the basis", GREY, fill="#f1f3f6"),
    "region": Style("area", "feasible region", _GREEN, fill="#dcefe6"),
    "outside": Style("area", "outside", _PINK, fill="#fdeef1"),
    "grid": Style("line", "", GRID, 0.7),
    "lattice-line": Style("line", "integer values", "#b3bcc6", 0.6),
    "lattice": Style("dots", "integer points", GREY, fill="#b3bcc6", radius=1.1),
    "solutions": Style("dots", "feasible integer points", _GREEN, fill=_GREEN, radius=1.7),
    "boundary": Style("line", "", "#a3c4b6", 0.8),
    "hatch": Style("line", "strokes: the side cut off", "#a3c4b6", 0.8),
    "facet": Style("line", "", _GREEN, 1.3),
    "violated": Style("line", "violated constraint", _PINK, 1.3),
    "bound": Style("line", "objective at the vertex", INK, 0.9, (1, 2.5)),
    "level": Style("line", "objective at the optimum", "#e0b020", 1.0),
    "behind": Style("line", "line behind the ray", GREY, 1.0, (1, 2.5)),
    "ray": Style("line", "ray", GREY, 1.0, (7, 2.5, 1, 2.5)),
    "parting-step": Style("line", "", _PINK, 1.0, (2, 2)),
    **{f"slack-{k}": Style("line", "", colour, 1.5) for k, colour in enumerate(_SERIES)},
    **{f"float-slack-{k}": Style("line", "", c, 1.1, (3, 2.5)) for k, c in enumerate(_SERIES)},
    **{f"slack-dot-{k}": Style("marker", "", c, fill=c, radius=1.8) for k, c in enumerate(_SERIES)},
    **{
        f"float-slack-dot-{k}": Style("marker", "", c, 0.6, radius=2) for k, c in enumerate(_SERIES)
    },
    "skipped": Style("line", "steps left out", _BLUE, 0.8, (1, 2)),
    "bounce": Style("line", "", _BLUE, 0.8, (2, 2)),
    "exact": Style("line", "exact walk", _BLUE, 2.2),
    "exact-arrow": Style("area", "", _BLUE, fill=_BLUE),
    "float-bounce": Style("line", "", _ORANGE, 0.7, (1, 2)),
    "float": Style("line", "float walk", _ORANGE, 1.2, (3, 2.5)),
    "float-arrow": Style("area", "", _ORANGE, fill=_ORANGE),
    "rounded": Style("marker", "rounded outside the cone", _BLUE, 1.0, fill="#fff", radius=2.6),
    "float-rounded": Style("marker", "", _ORANGE, 0.9, radius=3.8),
    "landed": Style("marker", "", _BLUE, fill=_BLUE, radius=2.4),
    "float-landed": Style("marker", "", _ORANGE, fill=_ORANGE, radius=1.5),
    "coefficient": Style("marker", "size of a coefficient", _BLUE, fill=_BLUE, radius=2.6),
    "exact-value": Style("marker", "exact answer", _BLUE, fill=_BLUE, radius=2.6),
    "optimum": Style("marker", "true optimum", "#7a5a00", 0.7, (), _GOLD, 12.0, _star(5, 0.52)),
    "vertex": Style("marker", "vertex O", "#fff", 0.6, (), INK, 5.0, _star(2, 1.0)),
    "start": Style("marker", "start P", "#fff", 0.8, fill=_BLUE, radius=4.2),
    "end": Style("marker", "exact end", "#fff", 0.7, (), _BLUE, 2.9, _SQUARE),
    "float-end": Style("marker", "float end", _ORANGE, 1.4, (), "none", 4.3, _SQUARE),
    "parting": Style("marker", "where they part", _PINK, 1.6, radius=10.0),
}
"""By name, from the back of the picture to its front."""
