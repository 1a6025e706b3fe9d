"""Completes a ``lin weak`` step from the bounds of the variables."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from raycoord_exact.checker.constraints import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    Constraint,
    Rejected,
    dominates,
)
from raycoord_exact.checker.statement import Statement

Bounds = dict[tuple[int, int], tuple[fmpq, tuple[int, ...]]]
"""For a variable and a sense, the tightest known bound and its assumptions."""


def tighten_in_place(bounds: Bounds, constraint: Constraint) -> None:
    """Record a constraint on a single variable."""
    (j,) = constraint.left.terms
    coefficient = constraint.left.at(j)
    value = constraint.side / coefficient
    own_sense = constraint.sense if coefficient > 0 else -constraint.sense
    for sense in (AT_LEAST, AT_MOST) if own_sense == EQUAL else (own_sense,):
        known = bounds.get((j, sense))
        if known is None or sense * value > sense * known[0]:
            bounds[j, sense] = value, constraint.assumptions


def completed(
    stated: Constraint,
    combination: Constraint,
    global_bounds: Bounds,
    cited: Iterable[Constraint],
    statement: Statement,
) -> Constraint:
    """The combination plus the multiples of bounds that turn its left side into the stated one."""
    sense = combination.sense or stated.sense
    if sense == EQUAL or dominates(combination, stated):
        return combination
    local_bounds = _local_bounds(cited)
    side, assumed = fmpq(combination.side), set(combination.assumptions)
    for j in stated.left.terms.keys() | combination.left.terms.keys():
        if missing := stated.left.at(j) - combination.left.at(j):
            needed = sense if missing > 0 else -sense
            known = [b[j, needed] for b in (global_bounds, local_bounds) if (j, needed) in b]
            if not known:
                kind = "a lower" if needed == AT_LEAST else "an upper"
                raise Rejected(f"completing it needs {kind} bound on {statement.names[j]}")
            value, assumptions = (max if needed == AT_LEAST else min)(known, key=lambda b: b[0])
            side += missing * value
            assumed.update(assumptions)
    return Constraint(stated.left, sense, side, tuple(assumed))


def _local_bounds(cited: Iterable[Constraint]) -> Bounds:
    bounds: Bounds = {}
    for constraint in cited:
        if len(constraint.left.terms) != 1:
            raise Rejected("a constraint that is cited as a bound is not on a single variable")
        tighten_in_place(bounds, constraint)
    return bounds
