"""The start point: where the ray meets the best of the planes through the rounded vertex."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.arithmetic.surds import Real, quotients, sign, weighted_sum
from raycoord_exact.model.data import ProblemData
from raycoord_exact.walking.halfspaces import integer_axes


class Start(NamedTuple):
    """The point ``P``, and the axis whose plane it lies on."""

    point: list[Real]
    axis: int


class _Crossing(NamedTuple):
    """The ray meets the plane of ``axis`` at ``t = distance / speed``, with ``speed > 0``."""

    axis: int
    distance: fmpq
    speed: Real

    def is_before(self, other: _Crossing) -> bool:
        return sign(other.speed * self.distance - self.speed * other.distance) < 0


def start_point(
    data: ProblemData, vertex: Sequence[fmpq], direction: Sequence[Real], *, ahead: bool = False
) -> Start | None:
    """The crossing with the best objective, then the least ``t``, then the lowest axis.

    With ``ahead`` only ``t >= 0`` counts. The objective is linear in ``t``, so the best crossing is
    the last one if the objective improves along the ray, and otherwise the first.
    """
    improves = sign(weighted_sum(enumerate(data.minimized_cost()), direction)) < 0
    best = None
    for axis in integer_axes(data):
        if not (heading := sign(direction[axis])):
            continue
        plane = vertex[axis].floor() if data.maximize else vertex[axis].ceil()
        crossing = _Crossing(axis, (plane - vertex[axis]) * heading, direction[axis] * heading)
        if ahead and crossing.distance < 0:
            continue
        if best is None or (best.is_before(crossing) if improves else crossing.is_before(best)):
            best = crossing
    if best is None:
        return None
    ratios = quotients(direction, best.speed)
    point = [origin + ratio * best.distance for origin, ratio in zip(vertex, ratios, strict=True)]
    return Start(point, best.axis)
