"""Applies the reductions until little changes."""

from __future__ import annotations

from dataclasses import replace

from raycoord_exact.lp.budget import Budget
from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.presolve.coefficients import shrink_coefficients
from raycoord_exact.search.presolve.propagation import propagate_in_place
from raycoord_exact.search.presolve.removal import remove_fixed
from raycoord_exact.search.proving.duality import crossed_sides

_MOST_ROUNDS = 12


def presolve(formulation: Formulation, budget: Budget) -> Formulation:
    """A tighter and smaller formulation. If bounds cross, it is left so for the search to see."""
    result = remove_fixed(formulation)
    result = replace(result, lower=list(result.lower), upper=list(result.upper))
    changed: set[int] | None = None
    for _ in range(_MOST_ROUNDS):
        if crossed_sides(result.lower_facts(), result.upper_facts()):
            return result
        tightened: set[int] = set()
        rows = []
        for row in result.rows:
            if changed is None or not changed.isdisjoint(row.coefficients):
                budget.check()
                row, variables = propagate_in_place(result, row)
                tightened.update(variables)
                row = shrink_coefficients(result, row)
            if row.lower or row.upper:
                rows.append(row)
        result.rows, changed = rows, tightened
        if not changed:
            break
    return remove_fixed(result)
