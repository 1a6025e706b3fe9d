"""Measures a float point against a model. Nothing here needs the model solved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO
from raycoord_exact.differential.verdicts.answers import UNIT_ROUNDOFF, Answer
from raycoord_exact.differential.verdicts.tolerances import Tolerances
from raycoord_exact.model.data import ProblemData, Violation

_OBJECTIVE_NOISE = fmpq(10) ** -9
"""The relative error of an objective that is carried through presolve and many pivots."""


class Miss(NamedTuple):
    """An error, what the answer's digits explain of it, and what tolerances allow on top."""

    amount: fmpq
    rounding: fmpq
    tolerance: fmpq

    @property
    def allowed(self) -> fmpq:
        """The largest error that is not a fault."""
        return self.rounding + self.tolerance

    @property
    def visible(self) -> bool:
        """Whether the error is more than the rounding of the answer's digits."""
        return self.amount > self.rounding

    @property
    def faulty(self) -> bool:
        """Whether nothing excuses the error."""
        return self.amount > self.allowed


@dataclass(frozen=True)
class MeasuredPoint:
    """An answer's point in one model."""

    data: ProblemData
    answer: Answer
    tolerances: Tolerances

    @cached_property
    def objective(self) -> fmpq:
        """The exact objective at the point."""
        return self.data.objective_at(self.answer.point)

    @cached_property
    def worst_violation(self) -> tuple[Violation, Miss] | None:
        """The violation furthest beyond tolerance, else beyond rounding, else the largest."""
        found = [(v, self._measure(v)) for v in self.data.violations(self.answer.point)]
        return max(found, key=lambda v: (v[1].faulty, v[1].visible, v[1].amount), default=None)

    def is_within_rounding(self, violation: Violation, miss: Miss) -> bool:
        """Whether rounding near-integers, as some solvers do last, could break the row so far."""
        row = self.data.rows[violation.position] if violation.kind == "row" else {}
        weight = sum((abs(a) for j, a in row.items() if not self._radii[j]), ZERO)
        return miss.amount <= miss.allowed + weight * self.tolerances.integrality

    def misreport(self) -> Miss:
        """The distance between the reported objective and the objective at the point.

        A solver may report the value from before it rounded or clipped each variable, and may
        have taken a tiny combination of costs for zero. The gap plays no part: it lets a solver
        stop at a worse point, not misstate that point's value.
        """
        reported, tolerances = self.answer.objective, self.tolerances
        if reported is None:
            return Miss(ZERO, ZERO, ZERO)
        rounding = self._rounding(self._cost) + self._noise(self._cost)
        for stated in {reported, reported - self.data.constant}:
            rounding += self.answer.precision.objective_radius(stated)
        per_unit = max(tolerances.feasibility, tolerances.integrality)
        moved = per_unit * sum((abs(c) for c in self._cost.values()), ZERO)
        moved += tolerances.reduced_cost * self._magnitude(dict.fromkeys(self._cost, ONE))
        size = self._size(reported)
        noise = _OBJECTIVE_NOISE * max(size, self._magnitude(self._cost))
        allowed = moved + tolerances.slack(size) + noise
        return Miss(abs(reported - self.objective), rounding, allowed)

    def shortfall(self, value: fmpq) -> Miss:
        """By how much an objective of ``value`` beats the point's; negative if it is worse."""
        amount = value - self.objective if self.data.maximize else self.objective - value
        return Miss(amount, self._rounding(self._cost), self._gap(value) + self._noise(self._cost))

    @cached_property
    def _radii(self) -> list[fmpq]:
        pairs = zip(self.answer.point, self.data.integer, strict=True)
        return [self.answer.precision.radius(value, integer=integer) for value, integer in pairs]

    @cached_property
    def _cost(self) -> dict[int, fmpq]:
        return {j: c for j, c in enumerate(self.data.cost) if c}

    def _measure(self, violation: Violation) -> Miss:
        kind, position, amount = violation
        if kind == "integrality":
            return Miss(amount, self._radii[position], self.tolerances.integrality)
        row = self.data.rows[position] if kind == "row" else {position: ONE}
        slack = self.tolerances.slack(self._magnitude(row) + amount)
        if kind == "bound" and self.data.integer[position]:
            slack = max(slack, self.tolerances.integrality)
        hidden = self._hidden_fraction(row)
        return Miss(amount, self._rounding(row), slack + hidden + self._noise(row))

    def _gap(self, other: fmpq) -> fmpq:
        size, tolerances = self._size(other), self.tolerances
        floor = tolerances.feasibility * size if tolerances.relative else ZERO
        return max(tolerances.gap * size, tolerances.absolute_gap, floor)

    def _size(self, other: fmpq) -> fmpq:
        """What a tolerance may be relative to: either objective, with or without the constant."""
        shifts = (ZERO, self.data.constant)
        return max(abs(value - shift) for value in (self.objective, other) for shift in shifts)

    def _rounding(self, row: Mapping[int, fmpq]) -> fmpq:
        return sum((abs(a) * self._radii[j] for j, a in row.items()), ZERO)

    def _hidden_fraction(self, row: Mapping[int, fmpq]) -> fmpq:
        """What integers that only look whole in the digits printed can add to a row."""
        if self.answer.precision.digits is None or self.answer.precision.inferred:
            return ZERO
        radius, limit = self.answer.precision.radius, self.tolerances.integrality
        whole = [(self.answer.point[j], a) for j, a in row.items() if not self._radii[j]]
        return sum((abs(a) * min(radius(value), limit) for value, a in whole), ZERO)

    def _magnitude(self, row: Mapping[int, fmpq]) -> fmpq:
        return sum((abs(a * self.answer.point[j]) for j, a in row.items()), ZERO)

    def _noise(self, row: Mapping[int, fmpq]) -> fmpq:
        """The error bound of evaluating a row in doubles: no float solver can see less."""
        return len(row) * UNIT_ROUNDOFF * self._magnitude(row)
