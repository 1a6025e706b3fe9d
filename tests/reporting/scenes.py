"""Models for pictures, and ways to read a scene back."""

from pathlib import Path

import raycoord_exact as rx
from raycoord_exact.arithmetic.rationals import to_fraction, to_rational
from raycoord_exact.reporting.geometry.story import tell
from raycoord_exact.reporting.geometry.views import walk_scene

ROOT = Path(__file__).parents[2]

HOSTILE = {
    "variable_names": ["<b>$x^$</b>", "</script><i>цена"],
    "row_names": ["<svg onload=alert(1)>", "_$\\frac{$ & \x07\"'"],
}


def cone(shift=0, **names):
    """A narrow cone, moved by ``shift`` along both axes. The walk bounces down it to (5, 4)."""
    sides = [13 + shift, 10 + 3 * shift]
    rows = [[6, -5], [-4, 7]]
    return rx.Problem(
        [2, 2], rows, row_upper=sides, lower=None, integer=True, maximize=True, **names
    )


def example(name):
    return rx.read(ROOT / "examples" / "models" / f"{name}.lp")


def scene_of(walk, view="auto", budget=2000):
    return walk_scene(tell(walk, None, None, budget), view)


def paths(panel, style):
    return dict(panel.marks).get(style, [])


def value_at(axis, position):
    """What a reader takes a position on an even axis for, going by its ticks."""
    (low, first), (high, last) = axis.ticks[0], axis.ticks[-1]
    first, last = (to_fraction(to_rational(text.replace("−", "-"))) for text in (first, last))
    return float(first + (last - first) * (position - low) / (high - low))


def points(panel, style):
    """The markers, dots or corners in one style, in the units of the axes."""
    spots = []
    for path in paths(panel, style):
        if style in ("lattice", "solutions"):
            x, y, far_x, far_y, count = path
            shares = [k / max(1, count - 1) for k in range(count)]
            spots += [(x + t * (far_x - x), y + t * (far_y - y)) for t in shares]
        else:
            spots += zip(path[::2], path[1::2], strict=True)
    return [(value_at(panel.x, x), value_at(panel.y, y)) for x, y in spots]
