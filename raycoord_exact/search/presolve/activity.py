"""One side of a row, read against the variables' bounds."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.proving.facts import Fact


class Extreme:
    """The lowest (``sense`` 1) or highest (-1) value of an expression over the bounds.

    ``bounds[j]`` is the bound that variable ``j`` takes there. ``value`` leaves out the
    variables listed in ``unbounded``, which lack that bound.
    """

    def __init__(self, formulation: Formulation, row: Mapping[int, int], sense: int) -> None:
        self.bounds: dict[int, Fact] = {}
        self.unbounded: list[int] = []
        self.value: fmpq = ZERO
        for j, a in row.items():
            bound = formulation.lower[j] if a * sense > 0 else formulation.upper[j]
            if bound is None:
                self.unbounded.append(j)
            else:
                self.bounds[j] = bound
                if bound.side:
                    self.value += bound.side * a
