"""The integer points in a frame, as rows of dots along the shortest vector that the panel has.

In slack coordinates a narrow cone's lattice is sheared out of all recognition, so the rows follow
a reduced basis rather than the axes. Which dots are feasible is decided exactly.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO, nearest_integer
from raycoord_exact.reporting.geometry.frame import Form, Frame, Point
from raycoord_exact.reporting.geometry.scene import SIZE, Canvas

_MOST_ACROSS = 45
"""More dots or lines than this across a panel would only make it grey."""

_MOST_RULED = 7
"""So few dots hardly read as a lattice, and get its lines as well."""

_UNITS = ((ONE, ZERO), (ZERO, ONE))

Rates = list[tuple[fmpq, fmpq, fmpq]]
"""For each constraint, its change along a row and from row to row, and its value at the origin."""


def draw_lattice(
    canvas: Canvas, frame: Frame, integer: Sequence[bool], constraints: Sequence[Form]
) -> bool:
    """Draw dots, or lines if one variable is continuous. False if they are too close to draw."""
    if not all(integer):
        axes = [axis for axis in (0, 1) if integer[axis]]
        return _draw_lines(canvas, frame, axes, "lattice-line", _MOST_ACROSS)
    _draw_lines(canvas, frame, (0, 1), "grid", _MOST_RULED)
    along, across = _reduced(frame)
    if _product(frame, along, along) * _MOST_ACROSS**2 < SIZE**2:
        return False
    sides, rest = (_rates(forms, along, across) for forms in (frame.sides(), constraints))
    sign = along[0] * across[1] - along[1] * across[0]
    for row in _levels(frame, Form(-along[1] * sign, along[0] * sign, ZERO)):
        visible = _interval(sides, row, None)
        feasible = visible and _interval(rest, row, visible)
        for style, ends in (("lattice", visible), ("solutions", feasible)):
            if ends:
                points = ([k * along[j] + row * across[j] for j in (0, 1)] for k in ends)
                canvas.add(style, map(frame.spot, points), ends[1] - ends[0] + 1)
    return True


def _draw_lines(canvas: Canvas, frame: Frame, axes: Sequence[int], style: str, most: int) -> bool:
    """The lines on which one of ``axes`` is whole, unless an axis has more than ``most``."""
    levels = {axis: _levels(frame, Form(*_UNITS[axis], ZERO)) for axis in axes}
    if any(values.stop - values.start > most for values in levels.values()):
        return False
    for axis, values in levels.items():
        first = _levels(frame, Form(*_UNITS[1 - axis], ZERO)).start - 1
        for value in values:
            origin = [fmpq(value if j == axis else first) for j in (0, 1)]
            canvas.add(style, frame.ray(origin, _UNITS[1 - axis]))
    return True


def _levels(frame: Frame, form: Form) -> range:
    """The whole values that a form takes within the panel."""
    seen = frame.in_panel(form)
    corners = [seen.a * x + seen.b * y + seen.c for x in (0, SIZE) for y in (0, SIZE)]
    return range(int(min(corners).ceil()), int(max(corners).floor()) + 1)


def _product(frame: Frame, first: Point, second: Point) -> fmpq:
    return sum((form.along(first) * form.along(second) for form in frame.forms), ZERO)


def _reduced(frame: Frame) -> tuple[Point, Point]:
    """Lagrange's reduction. It ends because each swap shortens the first vector."""
    short: Point = _UNITS[0]
    long: Point = _UNITS[1]
    while True:
        length = _product(frame, short, short)
        times = nearest_integer(_product(frame, short, long) / length)
        long = (long[0] - times * short[0], long[1] - times * short[1])
        if _product(frame, long, long) >= length:
            return short, long
        short, long = long, short


def _rates(forms: Iterable[Form], along: Point, across: Point) -> Rates:
    return [(form.along(along), form.along(across), form.c) for form in forms]


def _interval(rates: Rates, row: int, within: tuple[int, int] | None) -> tuple[int, int] | None:
    """The first and last dot of a row that satisfy the constraints."""
    lows, highs = ([within[0]], [within[1]]) if within else ([], [])
    for along, across, constant in rates:
        room = constant + across * row
        if along > 0:
            lows.append(int((-room / along).ceil()))
        elif along:
            highs.append(int((-room / along).floor()))
        elif room < 0:
            return None
    return (max(lows), min(highs)) if max(lows) <= min(highs) else None
