"""Searches, in floats, for the divisor and the bounds that make an identity's cut most violated."""

from __future__ import annotations

import math
from collections.abc import Mapping

from raycoord_exact.search.cuts.mir import Recipe
from raycoord_exact.search.cuts.view import View

_MOST_DIVISORS = 8
_LONGEST_BITS = 700
# Big-M rows give fractions as small as a demand over M, and exact arithmetic need not fear them.
_LEAST_FRACTION = 1e-6
_LEAST_VIOLATION = 0.005


def best_rounding(view: View, identity: Mapping[int, int]) -> Recipe | None:
    """Marchand and Wolsey's search: try the coefficients, then halve, then switch bounds."""
    if max(map(abs, identity.values())).bit_length() > _LONGEST_BITS:
        return None
    search = _Search(view, identity)
    if not search.inside or not math.isfinite(search.side):
        return None
    divisors = [abs(identity[k]) for k in search.inside if k < view.width]
    divisors = list(dict.fromkeys(divisors))[:_MOST_DIVISORS]
    best, divisor = max(((search.violation(d), d) for d in divisors), default=(0.0, 1))
    if best == -math.inf:
        return None
    factor = 1
    for times in (2, 4, 8):
        if (violation := search.violation(divisor / times)) > best + 1e-9:
            best, factor = violation, times
    from_upper = view.nearer_upper.intersection(identity)
    for k in list(search.inside)[: 2 * _MOST_DIVISORS]:
        if view.is_boxed(k):
            search.switch(k)
            if (violation := search.violation(divisor / factor)) > best + 1e-9:
                best = violation
                from_upper ^= {k}
            else:
                search.switch(k)
    if best < _LEAST_VIOLATION:
        return None
    multipliers = {k - view.width: -a * factor for k, a in identity.items() if k >= view.width}
    return Recipe(multipliers, divisor, from_upper)


class _Search:
    """``sum(a * t) = side``. Only terms with ``t > 0`` at the LP point affect the violation."""

    def __init__(self, view: View, identity: Mapping[int, int]) -> None:
        self._view = view
        self.inside: dict[int, tuple[float, float]] = {}
        self.side = self._rising = self._falling = 0.0
        for k, a in identity.items():
            if distance := view.slack[k]:
                slope = float(-a if k in view.nearer_upper else a)
                self.side += slope * distance
                if view.integer[k]:
                    self.inside[k] = (slope, distance)
                elif slope > 0:
                    self._rising += slope * distance
                else:
                    self._falling -= slope * distance

    def switch(self, place: int) -> None:
        """Measure an integer term from its other bound."""
        slope, distance = self.inside[place]
        span = self._view.upper[place] - self._view.lower[place]
        self.inside[place] = (-slope, span - distance)
        self.side -= slope * span

    def violation(self, divisor: float) -> float:
        """How far the LP point falls short of the cut, as a share of the cut's side."""
        below = self.side / divisor % 1
        above = 1 - below
        if not _LEAST_FRACTION < below < 1 - _LEAST_FRACTION:
            return -math.inf
        reached = (above * self._rising + below * self._falling) / divisor
        for slope, distance in self.inside.values():
            rest = slope / divisor % 1
            reached += distance * (above * rest if rest <= below else below * (1 - rest))
        return 1 - reached / (below * above)
