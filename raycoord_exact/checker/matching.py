"""Confirms that what a certificate proves of its own problem holds for the user's model.

If the objectives and the integer variables agree, and the model implies each constraint, a proved
bound or infeasibility carries over. Solutions and rays do not: check them on the model itself.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO, to_brief_text
from raycoord_exact.checker.constraints import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    Constraint,
    Rejected,
    vector_of,
)
from raycoord_exact.checker.statement import Statement
from raycoord_exact.model.problem import Problem

Normal = frozenset[tuple[int, int]]


def restated(problem: Problem, names: Sequence[str]) -> Statement:
    """The model with its variables in the order of a certificate's ``names``."""
    data, order = problem.data, _order(names, problem.variable_names)
    place = {j: position for position, j in enumerate(order)}
    ranges = [
        (f"the model's bound on {name}", {j: ONE}, data.lower[j], data.upper[j])
        for j, name in enumerate(problem.variable_names)
    ] + [
        (f"the model's row {name}", dict(data.rows[i]), data.row_lower[i], data.row_upper[i])
        for i, name in enumerate(problem.row_names)
    ]
    labels, constraints = [], []
    for label, row, lower, upper in ranges:
        left = vector_of({place[j]: value for j, value in row.items()})
        for sense, side in ((AT_LEAST, lower), (AT_MOST, upper)):
            if side is not None:
                labels.append(label)
                constraints.append(Constraint(left, sense, side))
    return Statement(
        names=[problem.variable_names[j] for j in order],
        integers=frozenset(place[j] for j in order if data.integer[j]),
        direction=-1 if data.maximize else 1,
        objective=vector_of({place[j]: data.cost[j] for j in order}),
        constant=data.constant,
        constraints=constraints,
        labels=labels,
    )


def require_match(written: Statement, model: Statement) -> None:
    """Raise ``Rejected`` unless the certificate's problem is the model or a part of it."""
    _require_same_objective(written, model)
    _require_same_integers(written, model)
    tightest: dict[Normal, fmpq] = {frozenset(): ZERO}
    for constraint in model.constraints:
        for normal, side in _lower_bounds(constraint):
            if all(j in model.integers for j, _ in normal):
                side = fmpq(side.ceil())
            tightest[normal] = max(side, tightest.get(normal, side))
    for label, constraint in zip(written.labels, written.constraints, strict=True):
        for normal, side in _lower_bounds(constraint):
            if normal not in tightest or side > tightest[normal]:
                raise Rejected(f"{label} follows from no row or bound of the model")


def _order(names: Sequence[str], model_names: Sequence[str]) -> list[int]:
    """Pair variables by name, else by position. Any one-to-one pairing is sound."""
    if len(names) != len(model_names):
        raise Rejected(f"the certificate has {len(names)} variables, the model {len(model_names)}")
    for prefix in ("", "t_"):
        columns = {prefix + name: j for j, name in enumerate(model_names)}
        if set(names) == columns.keys():
            return [columns[name] for name in names]
    return list(range(len(names)))


def _require_same_objective(written: Statement, model: Statement) -> None:
    """Minimising ``-c`` is maximising ``c``, and is how SCIP states a maximisation."""
    sign = written.direction * model.direction
    for j, name in enumerate(model.names):
        if sign * written.objective.at(j) == model.objective.at(j):
            continue
        if sign < 0:
            raise Rejected("the certificate and the model optimise in opposite directions")
        raise Rejected(
            f"{name} costs {to_brief_text(written.objective.at(j))} in the certificate "
            f"but {to_brief_text(model.objective.at(j))} in the model"
        )
    if written.constant is not None and sign * written.constant != model.constant:
        raise Rejected(
            f"the objective constant {to_brief_text(written.constant)} is not the model's"
        )


def _require_same_integers(written: Statement, model: Statement) -> None:
    if model.integers and not written.integers:
        raise Rejected(
            "the certificate is about the LP relaxation, not the integer model; "
            "check it with --relax (relax=True)"
        )
    if different := written.integers ^ model.integers:
        j = min(different)
        kinds = ("integer", "continuous") if j in written.integers else ("continuous", "integer")
        raise Rejected(
            f"{model.names[j]} is {kinds[0]} in the certificate but {kinds[1]} in the model"
        )


def _lower_bounds(constraint: Constraint) -> Iterator[tuple[Normal, fmpq]]:
    """The constraint as one or two of the form ``normal·x >= side``, with coprime integers."""
    (terms, denominator), sense, side, _ = constraint
    divisor = math.gcd(*terms.values()) or 1
    for sign in (AT_LEAST, AT_MOST) if sense == EQUAL else (sense,):
        normal = frozenset((j, sign * term // divisor) for j, term in terms.items())
        yield normal, fmpq(sign * denominator, divisor) * side
