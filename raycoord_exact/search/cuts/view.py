"""A formulation and its LP point, with variables and row activities numbered as one list."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from raycoord_exact.lp.highs import Doubles
from raycoord_exact.search.guided.relaxation import Relaxation
from raycoord_exact.search.proving.facts import Fact, Number, Reason


class View:
    """Floats here, ``value`` to ``slack``, are in the units of the integer rows and only guide."""

    def __init__(self, relaxation: Relaxation, point: Doubles) -> None:
        self.formulation = formulation = relaxation.formulation
        self.width = relaxation.width
        self.rows = [row.coefficients for row in formulation.rows]
        self._facts = (relaxation.lower.facts.tolist(), relaxation.upper.facts.tolist())
        self._exact = (relaxation.lower.exact.tolist(), relaxation.upper.exact.tolist())
        self.is_fixed = [
            bool(low and high and a == b)
            for low, high, a, b in zip(*self._facts, *self._exact, strict=True)
        ]
        whole = [*formulation.integer]
        whole += [all(map(whole.__getitem__, row)) for row in self.rows]
        self.integer = [
            integer and isinstance(a, int) and isinstance(b, int)
            for integer, a, b in zip(whole, *self._exact, strict=True)
        ]
        shifts = np.append(np.zeros(self.width, np.intp), relaxation.row_shift)
        value = relaxation.with_activities(point)
        below, above = value - relaxation.lower.near, relaxation.upper.near - value
        slack = np.minimum(below, above)
        slack[slack < 1e-7] = 0.0
        self.value: list[float] = np.ldexp(value, shifts).tolist()
        self.lower: list[float] = np.ldexp(relaxation.lower.near, shifts).tolist()
        self.upper: list[float] = np.ldexp(relaxation.upper.near, shifts).tolist()
        self.slack: list[float] = np.ldexp(slack, shifts).tolist()
        self.scaled_slack: list[float] = slack.tolist()
        self.nearer_upper = set(np.flatnonzero(above < below).tolist())

    def fact(self, place: int, sign: int) -> Fact | None:
        """The lower side for a positive sign, else the upper."""
        fact: Fact | None = self._facts[sign < 0][place]
        return fact

    def exact_side(self, place: int, sign: int) -> Number:
        """That side's value; 0 if there is none."""
        side: Number = self._exact[sign < 0][place]
        return side

    def identity(self, multipliers: Mapping[int, int]) -> dict[int, int]:
        """The sum of ``multipliers[i] * (row i - its activity)``, which is zero everywhere."""
        activities = {self.width + i: y for i, y in multipliers.items() if y}
        return self.in_variables(activities) | {k: -y for k, y in activities.items()}

    def in_variables(self, expression: Mapping[int, int]) -> dict[int, int]:
        """An expression with each activity replaced by its row."""
        result = {k: a for k, a in expression.items() if k < self.width}
        for k, factor in expression.items():
            if k >= self.width:
                for j, a in self.rows[k - self.width].items():
                    result[j] = result.get(j, 0) + factor * a
        return {j: a for j, a in result.items() if a}

    def reason(
        self, first: Fact, weight: int, weights: Mapping[int, int], divisor: int = 1
    ) -> Reason:
        """A fact plus multiples of sides: lower ones for positive weights, else upper ones."""
        facts, factors = [first], [weight]
        for place, factor in weights.items():
            if factor:
                facts.append(self._facts[factor < 0][place])
                factors.append(factor)
        return Reason("lin", facts, factors, divisor)

    def is_boxed(self, place: int) -> bool:
        """Whether both sides are finite."""
        return self.upper[place] - self.lower[place] < math.inf
