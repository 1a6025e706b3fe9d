"""Exact bounds from inexact duals (Neumaier and Shcherbina).

For any row multipliers ``y``, ``cost·x = y·(A x) + r·x`` with ``r = cost - y·A``. Bounding each
term by the side that its sign calls for gives a valid lower bound. So ``y`` is rounded to short
dyadic numbers and ``r`` is computed in integers: a poor ``y`` gives a weak but true bound.
"""

from __future__ import annotations

import math
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from raycoord_exact.lp.highs import Doubles
from raycoord_exact.search.guided.relaxation import Relaxation, object_array
from raycoord_exact.search.proving.facts import Fact, Reason, absurdity, cost_bound

FULL_PRECISION = 44
_MACHINE_BITS = 62


class Combination(NamedTuple):
    """Integer ``weights`` over one ``denominator``, on the sides of variables and then rows.

    ``places`` lists the non-zero ones and ``facts`` the side that each uses. The combination says
    that the cost, or zero if it was made without the cost, is at least ``bound``.
    """

    places: NDArray[Any]
    facts: list[Fact]
    weights: list[int]
    denominator: int
    bound: fmpq

    def reason(self) -> Reason:
        """The combination as a proof step."""
        return Reason("lin", self.facts, self.weights, self.denominator)


class SafeBounds:
    """Combines the rows of one relaxation, under the bounds that it holds at the time."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        width = relaxation.width
        exact = np.concatenate([relaxation.entry_exact, relaxation.integer_cost])
        self._machine_sized = np.abs(exact).max(initial=0) < 1 << _MACHINE_BITS
        if self._machine_sized:
            self._entries = relaxation.entry_exact.astype(np.int64)
            self._cost = relaxation.integer_cost.astype(np.int64)
            self._cost_size = float(np.abs(self._cost).max(initial=1))
            self._row_size = np.ones(relaxation.lp.height)
            np.maximum.at(self._row_size, relaxation.entry_row, np.abs(self._entries))
        ranges = (relaxation.upper.near - relaxation.lower.near)[relaxation.entry_column]
        self._spread = float(np.abs(relaxation.entry_near * ranges).sum()) if width else 0.0

    def precision_for(self, margin: float) -> int:
        """Enough bits that rounding the duals is unlikely to use up ``margin``."""
        if not margin > self._spread * 2.0**-FULL_PRECISION:
            return FULL_PRECISION
        return max(2, math.ceil(math.log2(self._spread / margin + 1)) - 2)

    def cost_bound(self, duals: Doubles, bits: int) -> Fact | None:
        """The bound that the duals prove, unless they need a bound that a variable lacks."""
        combination = self.combine(duals, bits, with_cost=True)
        return combination and cost_bound(combination.bound, combination.reason())

    def absurdity(self, ray: Doubles, bits: int) -> Fact | None:
        """The infeasibility that Farkas multipliers of size about 1 prove, if they do."""
        combination = self.combine(ray, bits, with_cost=False)
        if combination is None or combination.bound <= 0:
            return None
        return absurdity(Reason("lin", combination.facts, combination.weights))

    def combine(self, duals: Doubles, bits: int, with_cost: bool) -> Combination | None:
        """Round the duals to multiples of ``2**-bits`` and complete them with variable bounds."""
        relaxation = self._relaxation
        lower, upper, width = relaxation.lower, relaxation.upper, relaxation.width
        steps = np.rint(np.ldexp(duals, bits))
        steps[np.isinf(np.where(steps > 0, lower.near[width:], upper.near[width:]))] = 0
        exponents = (relaxation.cost_shift if with_cost else 0) - relaxation.row_shift - bits
        shift = -int(exponents[steps != 0].min(initial=0))
        exponents = np.where(steps != 0, exponents + shift, 0)
        weights = self._complete(steps, exponents, 1 << shift if with_cost else 0)
        places = np.flatnonzero(weights)
        weights = weights[places]
        on_lower = weights > 0
        if np.isinf(np.where(on_lower, lower.near[places], upper.near[places])).any():
            return None
        facts = np.where(on_lower, lower.facts[places], upper.facts[places]).tolist()
        sides = np.where(on_lower, lower.exact[places], upper.exact[places]).tolist()
        whole = weights.tolist()
        denominator = (relaxation.cost_denominator if with_cost else 1) << shift
        bound = fmpq(sum(map(mul, whole, sides))) / denominator
        if with_cost and (fixed := relaxation.formulation.fixed_cost):
            facts.append(fixed)
            whole.append(denominator)
            bound += fixed.side
        return Combination(places, facts, whole, denominator, bound)

    def _complete(self, steps: Doubles, exponents: NDArray[Any], cost_factor: int) -> NDArray[Any]:
        """``cost_factor * cost - y·A`` and then ``y = steps * 2**exponents``, in exact integers."""
        relaxation = self._relaxation
        rows, columns = relaxation.entry_row, relaxation.entry_column
        used = np.flatnonzero((steps != 0)[rows])
        if self._fits_machine_integers(steps, exponents, cost_factor):
            whole = steps.astype(np.int64) << exponents
            entries, cost = self._entries, self._cost
        else:
            pairs = zip(steps.tolist(), exponents.tolist(), strict=True)
            whole = object_array([int(step) << exponent for step, exponent in pairs])
            entries, cost = relaxation.entry_exact, relaxation.integer_cost
        reduced = cost * cost_factor
        np.subtract.at(reduced, columns[used], entries[used] * whole[rows[used]])
        return np.concatenate([reduced, whole])

    def _fits_machine_integers(
        self, steps: Doubles, exponents: NDArray[Any], cost_factor: int
    ) -> bool:
        """Whether the sum of all magnitudes leaves a spare bit, which covers its own rounding."""
        longest = max(exponents.max(initial=0), cost_factor.bit_length())
        if not self._machine_sized or longest > _MACHINE_BITS:
            return False
        reach = np.ldexp(np.abs(steps), exponents) @ self._row_size + self._cost_size * cost_factor
        return bool(reach < 2.0**_MACHINE_BITS)
