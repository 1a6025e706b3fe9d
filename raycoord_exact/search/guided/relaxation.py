"""A formulation's LP in doubles, kept in step with the exact bounds of the current node."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from raycoord_exact.arithmetic.rationals import ZERO, binary_exponent, common_denominator, to_float
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.highs import Doubles, FloatLp, FloatRows, doubles
from raycoord_exact.search.formulation import Formulation, sides_of
from raycoord_exact.search.nodes import Box
from raycoord_exact.search.proving.duality import crossed_sides
from raycoord_exact.search.proving.facts import Fact, Number

_LARGEST_BITS = 200
_WARM: dict[str, bool | int | float | str] = {
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,
    "simplex_initial_condition_check": False,
}
# Costs are scaled to about 2^10, which HiGHS's absolute tolerances suit.
_COST_BITS = 10
# A variable with one bound only gets its cost nudged, so that the rounding error of the duals
# leaves its true reduced cost on the side that has the bound.
_NUDGE = 2.0**-27


def suits_floats(formulation: Formulation) -> bool:
    """Whether there is an LP to solve, in numbers that fit doubles once each row is scaled."""
    lower, upper = formulation.lower_facts(), formulation.upper_facts()
    if not formulation.entries() or crossed_sides(lower, upper):
        return False
    sizes = [binary_exponent(c) for c in formulation.cost.values()]
    shifts = [0] * len(formulation.integer)
    for row in formulation.rows:
        shifts.append(_middle_bits(row.coefficients.values()))
        sizes.append(max(map(abs, row.coefficients.values()), default=1).bit_length() - shifts[-1])
    sides = [*zip(lower + upper, shifts * 2, strict=True), (formulation.fixed_cost, 0)]
    sizes += [max(binary_exponent(fact.side) - shift, 0) for fact, shift in sides if fact]
    return max(map(abs, sizes)) <= _LARGEST_BITS


class Sides:
    """One side of every variable and then every row: as facts, exactly, and in scaled doubles."""

    def __init__(self, facts: Sequence[Fact | None], missing: float, shifts: NDArray[Any]) -> None:
        self._missing = missing
        self.facts = object_array(facts)
        self.exact = object_array([_exact(fact) for fact in facts])
        pairs = zip(sides_of(facts), shifts.tolist(), strict=True)
        scaled = [side / (1 << shift) if side and shift else side for side, shift in pairs]
        self.near = doubles(scaled, missing)

    def set(self, variable: int, fact: Fact | None) -> None:
        """Change a variable's bound."""
        if fact is not self.facts[variable]:
            self.facts[variable] = fact
            self.exact[variable] = value = _exact(fact)
            self.near[variable] = self._missing if fact is None else to_float(value)


class Relaxation:
    """Row ``i`` in doubles is the integer row over ``2**row_shift[i]``.

    The cost is ``integer_cost / cost_denominator``, and in doubles it is ``integer_cost`` over
    ``2**cost_shift``.
    """

    def __init__(self, formulation: Formulation, budget: Budget) -> None:
        self.formulation = formulation
        self.width = width = len(formulation.integer)
        rows = [row.coefficients for row in formulation.rows]
        lengths = np.array([len(row) for row in rows], dtype=np.intp)
        self.entry_row = np.repeat(np.arange(len(rows)), lengths)
        self.entry_column = np.fromiter(chain.from_iterable(rows), np.intp)
        self.entry_exact = object_array([a for row in rows for a in row.values()])
        self.row_shift = np.array([_middle_bits(row.values()) for row in rows], dtype=np.intp)
        divisors = object_array([1 << shift for shift in self.row_shift.tolist()])
        self.entry_near = (self.entry_exact / divisors[self.entry_row]).astype(float)
        shifts = np.append(np.zeros(width, np.intp), self.row_shift)
        self.lower = Sides(formulation.lower_facts(), -math.inf, shifts)
        self.upper = Sides(formulation.upper_facts(), math.inf, shifts)
        self.integers = np.flatnonzero(formulation.integer)
        self._scale_cost()
        nudge = np.isinf(self.lower.near[:width]) * 1.0 - np.isinf(self.upper.near[:width])
        starts = np.append(0, np.cumsum(lengths))
        self.float_rows = FloatRows(starts, self.entry_column, self.entry_near)
        self.lp = FloatLp(
            self.cost + _NUDGE * nudge * bool(formulation.cost),
            self.float_rows,
            self.lower.near,
            self.upper.near,
            budget,
        )
        self.lp.configure(**_WARM)

    def _scale_cost(self) -> None:
        cost, fixed = self.formulation.cost, self.formulation.fixed_cost
        self.cost_denominator = int(common_denominator(cost.values()))
        whole = [int((cost.get(j, ZERO) * self.cost_denominator).p) for j in range(self.width)]
        self.integer_cost = object_array(whole)
        self.cost_shift = _middle_bits([c for c in whole if c]) - _COST_BITS // 2
        unit = fmpq(2) ** self.cost_shift / self.cost_denominator
        self.cost = doubles([cost.get(j, ZERO) / unit for j in range(self.width)])
        self.cost_unit = to_float(unit)
        self._cost_offset = to_float(fixed.side) if fixed else 0.0

    def true_cost(self, scaled: float) -> float:
        """An objective value of the float LP in the model's units."""
        return scaled * self.cost_unit + self._cost_offset

    def scaled_cost(self, cost: fmpq | None) -> float:
        """The inverse of ``true_cost``; infinite for no cost."""
        return math.inf if cost is None else (to_float(cost) - self._cost_offset) / self.cost_unit

    def follow(self, box: Box) -> None:
        """Take on the bounds that have changed since the last call."""
        lower, upper = self.lower, self.upper
        changed = [
            j
            for j in sorted(box.touched)
            if box.lower[j] is not lower.facts[j] or box.upper[j] is not upper.facts[j]
        ]
        box.touched.clear()
        for j in changed:
            lower.set(j, box.lower[j])
            upper.set(j, box.upper[j])
        if changed:
            columns = np.array(changed, dtype=np.int32)
            self.lp.set_bounds(columns, lower.near[columns], upper.near[columns])

    def with_activities(self, point: Doubles) -> Doubles:
        """The point followed by the scaled rows' values at it."""
        products = self.entry_near * point[self.entry_column]
        return np.concatenate([point, np.bincount(self.entry_row, products, self.lp.height)])

    def looks_feasible(self, point: Doubles) -> bool:
        """Whether a point that HiGHS calls feasible is roughly so."""
        values = self.with_activities(point)
        excess = np.maximum(self.lower.near - values, values - self.upper.near)
        return bool((excess <= 1e-5 + 1e-9 * np.abs(values)).all())

    def reduced_costs(self, duals: Doubles) -> Doubles:
        """In doubles, for the cost as it is, without the nudge."""
        return self.cost - self.combine_rows(duals)

    def combine_rows(self, multipliers: Doubles) -> Doubles:
        """A sum of the scaled rows, in doubles."""
        products = self.entry_near * multipliers[self.entry_row]
        return np.asarray(np.bincount(self.entry_column, products, self.width), dtype=np.float64)

    def fractional(self, point: Doubles) -> NDArray[Any]:
        """The integer variables that are clearly between two integers within their bounds."""
        values = point[self.integers]
        found = self.integers[np.abs(values - np.rint(values)) > 1e-6]
        inside = (point[found] > self.lower.near[found]) & (point[found] < self.upper.near[found])
        return np.asarray(found[inside & (np.abs(point[found]) < 2.0**45)])


def object_array(items: Sequence[object]) -> NDArray[Any]:
    """A NumPy array that holds the items themselves."""
    return np.fromiter(items, dtype=object, count=len(items))


def _exact(fact: Fact | None) -> Number:
    """A side as a Python integer where it is one, since those multiply fastest."""
    if fact is None:
        return 0
    return int(fact.side.p) if fact.side.q == 1 else fact.side


def _middle_bits(values: Any) -> int:
    """The exponent halfway between the smallest and the largest magnitude."""
    sizes = list(map(abs, values))
    return int(min(sizes, default=1).bit_length() + max(sizes, default=1).bit_length()) // 2 - 1
