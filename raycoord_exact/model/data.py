"""The numbers of a problem, in the form that kernels take."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO, dot, nearest_integer
from raycoord_exact.arithmetic.sparse import nonzeros, sparse_dot

Side = fmpq | None
"""A bound or the side of a row; ``None`` where there is none."""


class Violation(NamedTuple):
    """One way in which a point misses the model, and by how much."""

    kind: Literal["row", "bound", "integrality"]
    position: int
    amount: fmpq


@dataclass(frozen=True)
class ProblemData:
    """Optimise ``cost·x + constant`` over ``row_lower <= rows·x <= row_upper`` and the bounds.

    Rows hold no zero entries and are never mutated. A lower side may exceed its upper side: that
    is an infeasible model, not a malformed one. Nothing here is validated; ``Problem`` does that.
    """

    cost: tuple[fmpq, ...]
    rows: tuple[Mapping[int, fmpq], ...]
    row_lower: tuple[Side, ...]
    row_upper: tuple[Side, ...]
    lower: tuple[Side, ...]
    upper: tuple[Side, ...]
    integer: tuple[bool, ...]
    maximize: bool = False
    constant: fmpq = ZERO

    def relaxed(self) -> ProblemData:
        """The same data with every variable continuous."""
        return replace(self, integer=(False,) * len(self.cost))

    def minimized_cost(self) -> tuple[fmpq, ...]:
        """The cost vector whose minimum is this problem's optimum."""
        return tuple(-c for c in self.cost) if self.maximize else self.cost

    def objective_at(self, point: Sequence[fmpq]) -> fmpq:
        """The objective's value, constant included."""
        return self.constant + sparse_dot(nonzeros(self.cost), nonzeros(point))

    def violations(self, point: Sequence[fmpq]) -> Iterator[Violation]:
        """Every bound, integrality condition and row that ``point`` misses."""
        for j, value in enumerate(point):
            if excess := _excess(value, self.lower[j], self.upper[j]):
                yield Violation("bound", j, excess)
            if self.integer[j] and value.q != 1:
                yield Violation("integrality", j, abs(value - nearest_integer(value)))
        for i, row in enumerate(self.rows):
            if excess := _excess(dot(row, point), self.row_lower[i], self.row_upper[i]):
                yield Violation("row", i, excess)

    def is_feasible(self, point: Sequence[fmpq]) -> bool:
        """Whether ``point`` satisfies the whole model."""
        return next(self.violations(point), None) is None


def _excess(value: fmpq, lower: Side, upper: Side) -> fmpq:
    if lower is not None and value < lower:
        return lower - value
    if upper is not None and value > upper:
        return value - upper
    return ZERO
