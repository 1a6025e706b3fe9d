"""A window on the plane of two variables, in the model's coordinates or in two slacks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO, to_float
from raycoord_exact.reporting.geometry.scales import EvenScale, log10
from raycoord_exact.reporting.geometry.scene import SIZE, Axis, Spot
from raycoord_exact.walking.halfspaces import HalfSpace

Point = Sequence[fmpq]

_MOST_STRETCH = 4
"""Both axes get one scale unless the content is more than this many times as long as wide."""

_MOST_GROWTH = 3
"""A point that is not essential may make the window this many times as large."""


class Form(NamedTuple):
    """``a x + b y + c``. As a constraint it says that this is not negative."""

    a: fmpq
    b: fmpq
    c: fmpq

    def at(self, point: Point) -> fmpq:
        """The value at a point."""
        return self.a * point[0] + self.b * point[1] + self.c

    def along(self, vector: Point) -> fmpq:
        """The change along a vector."""
        return self.a * vector[0] + self.b * vector[1]


def slack_form(space: HalfSpace) -> Form:
    """The slack of a half-space of the plane."""
    return Form(-space.normal.get(0, ZERO), -space.normal.get(1, ZERO), space.limit)


class Coordinates(NamedTuple):
    """Two independent forms with their names, and whether each takes only whole values.

    ``lean`` is the share of a window's spare room that goes to the positive side.
    """

    forms: Sequence[Form]
    names: Sequence[str]
    whole: Sequence[bool] = (False, False)
    lean: fmpq = ONE / 2


class Frame:
    """Maps the plane onto a panel. ``forms`` give a point's position there, exactly."""

    def __init__(self, coordinates: Coordinates, scales: Sequence[EvenScale]) -> None:
        self._names, self._scales = coordinates.names, scales
        self.forms = [
            Form(form.a * scale.factor, form.b * scale.factor, (form.c - scale.low) * scale.factor)
            for form, scale in zip(coordinates.forms, scales, strict=True)
        ]
        self._determinant = _determinant(self.forms)

    def axes(self) -> list[Axis]:
        """The horizontal axis and the vertical one."""
        return [scale.axis(name) for scale, name in zip(self._scales, self._names, strict=True)]

    def spot(self, point: Point) -> Spot:
        """Where a point is drawn, which may be far outside the panel."""
        return to_float(self.forms[0].at(point)), to_float(self.forms[1].at(point))

    def sides(self) -> Iterator[Form]:
        """The four constraints that keep a point within the panel."""
        for form in self.forms:
            yield form
            yield Form(-form.a, -form.b, SIZE - form.c)

    def in_panel(self, form: Form) -> Form:
        """The same function, of the position in the panel."""
        first, second = self.forms
        a = (form.a * second.b - form.b * second.a) / self._determinant
        b = (form.b * first.a - form.a * first.b) / self._determinant
        return Form(a, b, form.c - a * first.c - b * second.c)

    def segment(self, first: Point, second: Point) -> list[Spot]:
        """The ends of the visible part of a segment, or nothing."""
        ends = [self.spot(first), self.spot(second)]
        if is_visible(ends[0]) and is_visible(ends[1]):
            return ends
        if any(max(pair) < 0 or min(pair) > SIZE for pair in zip(*ends, strict=True)):
            return []
        return self.ray(first, (second[0] - first[0], second[1] - first[1]), ONE)

    def ray(self, origin: Point, direction: Point, length: fmpq | None = None) -> list[Spot]:
        """The ends of the visible part of ``origin + t direction``, for ``0 <= t <= length``."""
        low, high = ZERO, length
        for side in self.sides():
            room, rate = side.at(origin), side.along(direction)
            if rate > 0:
                low = max(low, -room / rate)
            elif rate < 0:
                high = -room / rate if high is None else min(high, -room / rate)
            elif room < 0:
                return []
        if high is None or low >= high:
            return []
        return [self.spot([origin[k] + t * direction[k] for k in (0, 1)]) for t in (low, high)]


def is_visible(spot: Spot) -> bool:
    """Whether a spot lies in the panel."""
    return 0 <= spot[0] <= SIZE and 0 <= spot[1] <= SIZE


def fit_frame(
    coordinates: Coordinates, essential: Sequence[Point], optional: Sequence[Point], cells: int
) -> Frame:
    """A frame with the essential points, the optional ones near them, and ``cells`` unit cells."""
    forms = coordinates.forms
    columns = [[form.at(point) for point in essential] for form in forms]
    cell_area = abs(_determinant(forms))
    least = _root(cell_area * cells)
    reach = max(least, *(max(column) - min(column) for column in columns)) * (_MOST_GROWTH - 1)
    limits = [(min(column) - reach, max(column) + reach) for column in columns]
    for point in optional:
        values = [form.at(point) for form in forms]
        if all(low <= value <= high for value, (low, high) in zip(values, limits, strict=True)):
            for column, value in zip(columns, values, strict=True):
                column.append(value)
    spans = _spans([max(column) - min(column) for column in columns], least or None, cell_area)
    scales = []
    for column, span, whole in zip(columns, spans, coordinates.whole, strict=True):
        high = max(column) + (span - max(column) + min(column)) * coordinates.lean
        scales.append(EvenScale(high - span * 9 / 8, high + span / 8, whole=whole))
    return Frame(coordinates, scales)


def _spans(spans: list[fmpq], least: fmpq | None, cell_area: fmpq) -> list[fmpq]:
    longest, shortest = max(spans), min(spans)
    if not longest:
        return [least or 2 * _root(cell_area)] * 2
    if not shortest or longest <= _MOST_STRETCH * max(shortest, least or ZERO):
        return [max(longest, least or ZERO)] * 2
    return [max(span, least * least / longest if least else ZERO) for span in spans]


def _determinant(forms: Sequence[Form]) -> fmpq:
    return forms[0].a * forms[1].b - forms[0].b * forms[1].a


def _root(value: fmpq) -> fmpq:
    """The square root to three digits, which is enough to size a window."""
    if not value:
        return ZERO
    size = log10(value) / 2
    power = math.floor(size) - 2
    return round(10 ** (size - power)) * fmpq(10) ** power
