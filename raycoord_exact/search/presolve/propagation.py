"""Tightens variable bounds from rows, and drops the sides that the bounds make redundant."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from flint import fmpq

from raycoord_exact.search.formulation import Constraint, Formulation
from raycoord_exact.search.presolve.activity import Extreme
from raycoord_exact.search.proving.facts import AT_LEAST, AT_MOST, Fact, Reason, rounded

# A continuous bound is rounded outwards to this grid once its denominator outgrows it.
_GRID = 10**6


def propagate_in_place(formulation: Formulation, row: Constraint) -> tuple[Constraint, list[int]]:
    """Use one row. Returns what is still needed of it, and the variables it tightened."""
    tightened = []
    sides = {AT_LEAST: row.lower, AT_MOST: row.upper}
    for sense, side in sides.items():
        if side is not None:
            tightened += _tighten(formulation, row.coefficients, side, sense)
    needed = {
        sense: side
        for sense, side in sides.items()
        if side is not None and not _is_implied(formulation, row.coefficients, side, sense)
    }
    if needed and row.lower and row.upper and row.lower.side >= row.upper.side:
        return row, tightened
    return Constraint(row.coefficients, needed.get(AT_LEAST), needed.get(AT_MOST)), tightened


def _is_implied(formulation: Formulation, row: Mapping[int, int], side: Fact, sense: int) -> bool:
    worst = Extreme(formulation, row, sense)
    return not worst.unbounded and (worst.value - side.side) * sense >= 0


def _tighten(formulation: Formulation, row: Mapping[int, int], side: Fact, sense: int) -> list[int]:
    """With every other variable doing its best for the side, this one must do the rest."""
    best = Extreme(formulation, row, -sense)
    if len(best.unbounded) > 1:
        return []
    shortfall = side.side - best.value
    tightened = []
    for j in best.unbounded or row:
        direction = sense if row[j] > 0 else -sense
        bounds = formulation.lower if direction == AT_LEAST else formulation.upper
        old, opposite = bounds[j], best.bounds.get(j)
        value = shortfall / row[j] + (opposite.side if opposite else 0)
        if old and (value - old.side) * direction <= 0:
            continue
        if not formulation.integer[j] and len(row) > 1:
            if old and opposite and abs(value - old.side) * 20 < abs(opposite.side - old.side):
                continue
            if value.q > _GRID:
                value = fmpq((value * direction * _GRID).floor() * direction, _GRID)
            if old and (value - old.side) * direction <= 0:
                continue
        fact = Fact(formulation.meaning[j], direction, value, partial(_reason, row, side, best, j))
        bounds[j] = rounded(fact, direction) if formulation.integer[j] else fact
        tightened.append(j)
    return tightened


def _reason(row: Mapping[int, int], side: Fact, best: Extreme, variable: int) -> Reason:
    others = [j for j in row if j != variable]
    sign = 1 if row[variable] > 0 else -1
    facts = [side, *(best.bounds[j] for j in others)]
    return Reason("lin", facts, [sign, *(-sign * row[j] for j in others)], abs(row[variable]))
