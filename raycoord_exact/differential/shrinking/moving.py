"""Moves the origin to a known point, which takes large values out of sides and bounds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO, dot, nearest_integer
from raycoord_exact.differential.shrinking.shrinker import Shrinker
from raycoord_exact.model.data import ProblemData, Side


def move_origin(shrinker: Shrinker) -> None:
    """Try all variables together, then each alone."""
    everyone = range(len(shrinker.data.cost))
    for chosen in (everyone, *([j] for j in everyone)):
        for point in shrinker.points:
            shifts = {j: fmpq(nearest_integer(point[j])) for j in chosen}
            if shrinker.consider(moved(shrinker.data, shifts)):
                break


def moved(data: ProblemData, shifts: Mapping[int, fmpq]) -> ProblemData:
    """The model in ``x - shifts``, but for the objective's constant, which stays as it is."""
    origin = [shifts.get(j, ZERO) for j in range(len(data.cost))]
    activities = [dot(row, origin) for row in data.rows]

    def less(sides: tuple[Side, ...], amounts: list[fmpq]) -> tuple[Side, ...]:
        return tuple(None if s is None else s - a for s, a in zip(sides, amounts, strict=True))

    return replace(
        data,
        row_lower=less(data.row_lower, activities),
        row_upper=less(data.row_upper, activities),
        lower=less(data.lower, origin),
        upper=less(data.upper, origin),
    )
