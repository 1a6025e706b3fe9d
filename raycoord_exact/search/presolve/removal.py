"""Takes fixed variables out of the rows and the cost, so that no leaf of the proof names them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.arithmetic.sparse import Vector, add_multiple_in_place
from raycoord_exact.search.formulation import Constraint, Formulation, Point, rounded_if
from raycoord_exact.search.proving.facts import AT_LEAST, AT_MOST, Fact, Number, Reason


def remove_fixed(formulation: Formulation) -> Formulation:
    """The same formulation over the variables that can still move."""
    fixed = {
        j: (lower, upper)
        for j, (lower, upper) in enumerate(zip(formulation.lower, formulation.upper, strict=True))
        if lower and upper and lower.side == upper.side
    }
    if not fixed:
        return formulation
    width = len(formulation.integer)
    kept = [j for j in range(width) if j not in fixed]
    place = {j: k for k, j in enumerate(kept)}

    def lift(point: Point) -> Point:
        values = [point[place[j]] if j in place else fixed[j][0].side for j in range(width)]
        return formulation.lift(values)

    return replace(
        formulation,
        cost={place[j]: c for j, c in formulation.cost.items() if j in place},
        rows=[_shorten(formulation, row, fixed, place) for row in formulation.rows],
        lower=[formulation.lower[j] for j in kept],
        upper=[formulation.upper[j] for j in kept],
        integer=[formulation.integer[j] for j in kept],
        meaning=[formulation.meaning[j] for j in kept],
        lift=lift,
        fixed_cost=_fixed_cost(formulation, fixed),
    )


Fixed = Mapping[int, tuple[Fact, Fact]]


def _shorten(
    formulation: Formulation, row: Constraint, fixed: Fixed, place: Mapping[int, int]
) -> Constraint:
    rest = {j: a for j, a in row.coefficients.items() if j in place}
    coefficients = {place[j]: a for j, a in rest.items()}
    if len(rest) == len(row.coefficients):
        return Constraint(coefficients, row.lower, row.upper)
    gone = {j: a for j, a in row.coefficients.items() if j in fixed}
    shift = sum((fixed[j][0].side * a for j, a in gone.items()), ZERO)
    expression = formulation.expression(rest)

    def shortened(side: Fact | None, sense: int) -> Fact | None:
        if side is None:
            return None
        facts = [side, *(fixed[j][a * sense > 0] for j, a in gone.items())]
        reason = Reason("lin", facts, [1, *(-a for a in gone.values())])
        return Fact(expression, sense, side.side - shift, reason)

    short = Constraint(coefficients, shortened(row.lower, AT_LEAST), shortened(row.upper, AT_MOST))
    return rounded_if(all(formulation.integer[j] for j in rest), short)


def _fixed_cost(formulation: Formulation, fixed: Fixed) -> Fact | None:
    terms: list[tuple[Fact, Number]] = [
        (fixed[j][c < 0], c) for j, c in formulation.cost.items() if j in fixed
    ]
    if not terms:
        return formulation.fixed_cost
    if formulation.fixed_cost:
        terms.append((formulation.fixed_cost, 1))
    expression: Vector = {}
    for fact, weight in terms:
        entries = {j: fmpq(a) for j, a in fact.coefficients.items()}
        add_multiple_in_place(expression, fmpq(weight), entries)
    facts, weights = zip(*terms, strict=True)
    side = sum((fact.side * weight for fact, weight in terms), ZERO)
    return Fact(expression, AT_LEAST, side, Reason("lin", facts, weights))
