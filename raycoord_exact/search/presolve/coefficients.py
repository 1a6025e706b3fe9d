"""Shrinks an integer variable's coefficient to the most that its row can use."""

from __future__ import annotations

from raycoord_exact.search.formulation import Constraint, Formulation
from raycoord_exact.search.presolve.activity import Extreme
from raycoord_exact.search.proving.facts import AT_LEAST, AT_MOST, Fact, Reason, assume_split

# Each shrunk coefficient restates the whole row, so the proof grows with the square of this.
_LONGEST_ROW = 200


def shrink_coefficients(formulation: Formulation, row: Constraint) -> Constraint:
    """The tighter form of a one-sided row, such as a big-M row with the least valid M."""
    side = row.lower or row.upper
    if side is None or (row.lower and row.upper) or len(row.coefficients) > _LONGEST_ROW:
        return row
    sense = AT_LEAST if row.lower else AT_MOST
    worst = Extreme(formulation, row.coefficients, sense)
    need = int(((side.side - worst.value) * sense).ceil())
    if worst.unbounded or need <= 0:
        return row
    for j, a in row.coefficients.items():
        if formulation.integer[j] and abs(a) > need:
            row = _shrink(formulation, row, sense, worst, j, need if a > 0 else -need)
    return row


def _shrink(
    formulation: Formulation, row: Constraint, sense: int, worst: Extreme, variable: int, new: int
) -> Constraint:
    """At its worst bound the variable leaves the row as it was; one step off, it meets it alone."""
    side = row.lower or row.upper
    assert side is not None
    bound, old = worst.bounds[variable].side, row.coefficients[variable]
    at_lower = old * sense > 0
    cases = assume_split(formulation.meaning[variable], bound if at_lower else bound - 1)
    stays, moves = cases if at_lower else cases[::-1]
    coefficients = {**row.coefficients, variable: new}
    claim = (formulation.expression(coefficients), sense, side.side + (new - old) * bound)
    bounds = [moves if j == variable else worst.bounds[j] for j in coefficients]
    if_stays = Fact(*claim, Reason("lin", (side, stays), (1, new - old)))
    if_moves = Fact(*claim, Reason("lin", bounds, list(coefficients.values())))
    fact = Fact(*claim, Reason("uns", (if_stays, stays, if_moves, moves)))
    return Constraint(coefficients, *((fact, None) if sense == AT_LEAST else (None, fact)))
