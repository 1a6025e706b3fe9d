"""Problems from SymPy relations, and results back as SymPy numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import sympy

from raycoord_exact.arithmetic.rationals import ONE, ZERO, primitive_scale, to_rational
from raycoord_exact.arithmetic.surds import Surd
from raycoord_exact.errors import InputError
from raycoord_exact.formats.names import distinct_names
from raycoord_exact.interop.sympy_terms import (
    VARIABLE_TYPES,
    LinearForm,
    assumed_bounds,
    expression_of,
    linear_form,
    to_sympy_number,
)
from raycoord_exact.model.data import ProblemData, Side
from raycoord_exact.model.problem import Problem
from raycoord_exact.model.result import Result


class _Relation(NamedTuple):
    """``form operator 0``. The operator ``<>`` holds everywhere."""

    name: str
    place: str
    form: LinearForm
    operator: str


def from_sympy(
    objective: Any,
    constraints: Any = (),
    *,
    maximize: bool = False,
    integer: Iterable[Any] = (),
) -> Problem:
    """Optimise a linear expression subject to relations, given in a list or by name in a mapping.

    As in SymPy's ``lpmin``, a variable is free unless a relation or its own assumptions bound it.
    It is integer if it is assumed so or listed in ``integer``. Variables are sorted by name.
    """
    cost = linear_form("the objective", expression_of("the objective", objective))
    relations = list(_relations(constraints))
    listed = _variables("integer", integer)
    found = listed.union(cost.coefficients, *(r.form.coefficients for r in relations))
    variables = sorted(found, key=sympy.default_sort_key)
    integers = listed | {variable for variable in variables if variable.is_integer}
    column = {variable: j for j, variable in enumerate(variables)}
    sides = [_sides(relation, integers) for relation in relations]
    bounds = [assumed_bounds(variable, variable in integers) for variable in variables]
    data = ProblemData(
        cost=tuple(cost.coefficients.get(variable, ZERO) for variable in variables),
        rows=tuple(
            dict(sorted((column[v], a) for v, a in r.form.coefficients.items())) for r in relations
        ),
        row_lower=tuple(lower for lower, _ in sides),
        row_upper=tuple(upper for _, upper in sides),
        lower=tuple(lower for lower, _ in bounds),
        upper=tuple(upper for _, upper in bounds),
        integer=tuple(variable in integers for variable in variables),
        maximize=bool(maximize),
        constant=cost.constant,
    )
    row_names = distinct_names([relation.name for relation in relations], "c")
    return Problem.from_data(data, list(_by_name(variables)), row_names)


def _variables(argument: str, values: Any) -> set[Any]:
    is_many = isinstance(values, Iterable | sympy.MatrixBase)
    variables = list(values) if is_many else [values]
    for variable in variables:
        if not isinstance(variable, VARIABLE_TYPES):
            raise InputError(f"{argument} has {variable!r}; it must list SymPy symbols")
    return set(variables)


def _by_name(variables: Iterable[Any]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for variable in variables:
        if named.setdefault(str(variable), variable) != variable:
            raise InputError(f"two symbols with different assumptions are both named {variable}")
    return named


def _relations(constraints: Any) -> Iterator[_Relation]:
    if isinstance(constraints, Mapping):
        for name, constraint in constraints.items():
            yield from _flattened(str(name), f"constraints[{name!r}]", constraint)
    elif isinstance(constraints, Iterable) and not isinstance(constraints, str):
        for k, constraint in enumerate(constraints):
            yield from _flattened("", f"constraints[{k}]", constraint)
    else:
        yield from _flattened("", "constraints", constraints)


def _flattened(name: str, place: str, constraint: Any) -> Iterator[_Relation]:
    """SymPy decides some relations as they are written; each stays as a row with no variables."""
    if constraint is sympy.true or constraint is sympy.false:
        yield _Relation(name, place, LinearForm({}, ZERO if constraint else ONE), "<=")
    elif isinstance(constraint, sympy.And):
        for part in sorted(constraint.args, key=sympy.default_sort_key):
            yield from _flattened(name, place, part)
    elif isinstance(constraint, bool):
        raise InputError(f"{place} is {constraint}; write an equation as Eq(a, b), not a == b")
    elif not isinstance(constraint, sympy.Rel) or constraint.rel_op == "!=":
        raise InputError(f"{place} is {constraint}; use <=, >=, Eq or an And of them")
    elif isinstance(constraint.lhs, sympy.MatrixBase | sympy.MatrixExpr):
        for difference in sympy.Matrix(constraint.lhs - constraint.rhs):
            yield _Relation(name, place, linear_form(place, expression_of(place, difference)), "==")
    elif constraint.rel_op != "==" and (constraint.gts == sympy.oo or constraint.lts == -sympy.oo):
        finite = constraint.lts if constraint.gts == sympy.oo else constraint.gts
        yield _Relation(name, place, linear_form(place, expression_of(place, finite)), "<>")
    else:
        difference = expression_of(place, constraint.lhs) - expression_of(place, constraint.rhs)
        yield _Relation(name, place, linear_form(place, difference), constraint.rel_op)


def _sides(relation: _Relation, integers: set[Any]) -> tuple[Side, Side]:
    """Over integers a row takes values on a grid, so a strict side moves to the next of them."""
    coefficients, side = relation.form.coefficients, -relation.form.constant
    if relation.operator in ("<", ">"):
        if not integers.issuperset(coefficients):
            raise InputError(
                f"{relation.place} is strict and has a continuous variable, so there may be no "
                f"optimum; use {relation.operator}="
            )
        scale = primitive_scale(coefficients.values())
        steps = (
            (side * scale).ceil() - 1 if relation.operator == "<" else (side * scale).floor() + 1
        )
        side = steps / scale
    return None if "<" in relation.operator else side, None if ">" in relation.operator else side


def to_sympy(value: Any, symbols: Iterable[Any] = ()) -> Any:
    """A number, or a sequence or mapping of numbers, as SymPy numbers.

    A mapping's names become the ``symbols`` that have them, or else plain symbols. A ``Result``
    becomes the pair ``(objective, {symbol: value})`` that SymPy's ``lpmin`` returns.
    """
    if isinstance(value, Result):
        return to_sympy(value.objective), to_sympy(value.values, symbols)
    if isinstance(value, Mapping):
        named = _by_name(_variables("symbols", symbols))
        return {named.get(name, sympy.Symbol(name)): to_sympy(v) for name, v in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [to_sympy(entry) for entry in value]
    if isinstance(value, Surd):
        return sympy.sympify(str(value))
    return None if value is None else to_sympy_number(to_rational(value))
