"""The point that the anchor ray aims at when the user gives none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO
from raycoord_exact.lp.solving import solve_lp
from raycoord_exact.model.data import ProblemData
from raycoord_exact.walking.halfspaces import HalfSpace
from raycoord_exact.walking.ray import cube_rate


def interior_point(data: ProblemData, spaces: Sequence[HalfSpace]) -> tuple[fmpq, ...]:
    """The centre of a largest cube, of side at most 1, in a relaxation that has an optimum.

    Of all such centres it has the best objective. Equalities are held and give the cube no room.
    """
    size = len(data.cost)
    rates = map(cube_rate, spaces)
    widest = ProblemData(
        cost=(*[ZERO] * size, -ONE),
        rows=tuple(
            {**s.normal, size: r} if r else s.normal for s, r in zip(spaces, rates, strict=True)
        ),
        row_lower=(None,) * len(spaces),
        row_upper=tuple(space.limit for space in spaces),
        lower=(*data.lower, ZERO),
        upper=(*data.upper, ONE),
        integer=(False,) * (size + 1),
    )
    side = solve_lp(widest).point[size]
    best = replace(widest, cost=(*data.minimized_cost(), ZERO), lower=(*data.lower, side))
    return solve_lp(best).point[:size]
