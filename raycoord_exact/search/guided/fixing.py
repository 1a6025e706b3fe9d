"""Reduced-cost fixing, proved by one split for all the variables it fixes.

If moving any of some integer variables off its bound would lift the cost past the cutoff, split
on the sum of their distances from those bounds. Where the sum is at least 1, the duals close the
case. Where it is 0, each of them is fixed.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.lp.highs import Doubles
from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.guided.relaxation import Relaxation
from raycoord_exact.search.guided.safe_bounds import Combination, SafeBounds
from raycoord_exact.search.incumbent import Incumbent
from raycoord_exact.search.nodes import Change
from raycoord_exact.search.proving.facts import AT_MOST, Fact, Reason, assume_split, cost_bound

_PARTS = 5


class Fixing(NamedTuple):
    """The split, the bounds that hold in its first case, and the conclusion of its second."""

    cases: Sequence[Fact]
    changes: list[Change]
    conclusion: Fact


class _Distance(NamedTuple):
    """``sign * (variable - bound.side)``, which ``bound`` keeps from being negative."""

    variable: int
    sign: int
    bound: Fact


def fix_by_reduced_cost(
    relaxation: Relaxation,
    bounds: SafeBounds,
    incumbent: Incumbent,
    duals: Doubles,
    gap: float,
    least_share: float,
) -> Fixing | None:
    """Fix what the duals allow, if that is at least this share of the free integer variables."""
    integers = relaxation.integers
    free = integers[relaxation.lower.near[integers] < relaxation.upper.near[integers]]
    chosen = free[np.abs(relaxation.reduced_costs(duals)[free]) > gap * 1.02 + 1e-7]
    if not len(chosen) or len(chosen) < least_share * len(free):
        return None
    combination = bounds.combine(duals, bounds.precision_for(gap * 0.01), with_cost=True)
    if combination is None:
        return None
    positions = np.flatnonzero(np.isin(combination.places, chosen)).tolist()
    least = min((abs(combination.weights[k]) for k in positions), default=0)
    bound = combination.bound + fmpq(least, combination.denominator)
    if not least or not incumbent.excludes(bound):
        return None
    return _split(relaxation.formulation, combination, positions, least, bound)


def _split(
    formulation: Formulation,
    combination: Combination,
    positions: list[int],
    least: int,
    bound: fmpq,
) -> Fixing:
    weights, variables = list(combination.weights), combination.places.tolist()
    distances = []
    for k in positions:
        distances.append(_Distance(variables[k], 1 if weights[k] > 0 else -1, combination.facts[k]))
        weights[k] -= distances[-1].sign * least
    cases = assume_split(*_sum(formulation, distances))
    facts = [*combination.facts, cases[1]]
    reason = Reason("lin", facts, [*weights, least], combination.denominator)
    return Fixing(cases, _each_fixed(formulation, distances, cases[0]), cost_bound(bound, reason))


def _sum(formulation: Formulation, distances: Sequence[_Distance]) -> tuple[dict[int, int], fmpq]:
    """The expression of a sum of distances, and its value when all are zero."""
    expression = formulation.expression({d.variable: d.sign for d in distances})
    return expression, sum((d.sign * d.bound.side for d in distances if d.bound.side), ZERO)


def _each_fixed(formulation: Formulation, distances: list[_Distance], total: Fact) -> list[Change]:
    """Go from the whole sum to ever smaller parts of it, so that the proof is not quadratic."""
    if len(distances) <= _PARTS:
        changes = []
        for k, (variable, sign, bound) in enumerate(distances):
            reason = partial(_keep, total, distances, k, 1, sign)
            fact = Fact(formulation.meaning[variable], -sign, bound.side, reason)
            changes.append(Change(variable, -sign, fact))
        return changes
    changes = []
    size = max(_PARTS, -(-len(distances) // _PARTS))
    for start in range(0, len(distances), size):
        group = distances[start : start + size]
        expression, side = _sum(formulation, group)
        part = Fact(expression, AT_MOST, side, partial(_keep, total, distances, start, size, 1))
        changes += _each_fixed(formulation, group, part)
    return changes


def _keep(total: Fact, distances: list[_Distance], start: int, size: int, sign: int) -> Reason:
    """Take all but a stretch of the distances out of their sum, and multiply by ``sign``."""
    others = distances[:start] + distances[start + size :]
    facts = [total, *(d.bound for d in others)]
    return Reason("lin", facts, [sign, *(-sign * d.sign for d in others)])
