"""A model as the paper sees it: a list of half-spaces ``a·x <= b``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE
from raycoord_exact.arithmetic.surds import Real, is_integer, sign, weighted_sum
from raycoord_exact.model.data import ProblemData
from raycoord_exact.model.problem import Problem


class HalfSpace(NamedTuple):
    """``normal·x <= limit``: one finite side of the row or variable at ``position``.

    ``number`` is its place in the list that ``half_spaces`` returns.
    """

    number: int
    normal: Mapping[int, fmpq]
    limit: fmpq
    kind: Literal["row", "bound"]
    position: int
    side: Literal["lower", "upper"]
    is_equality: bool

    def slack(self, point: Sequence[Real]) -> Real:
        """``b - a·x``, which is negative outside."""
        return self.limit - weighted_sum(self.normal.items(), point)

    def label(self, problem: Problem) -> str:
        """For people: ``supply (upper side)`` or ``x (lower bound)``."""
        if self.kind == "row":
            return f"{problem.row_names[self.position]} ({self.side} side)"
        return f"{problem.variable_names[self.position]} ({self.side} bound)"


def half_spaces(data: ProblemData) -> list[HalfSpace]:
    """Each finite side in model order: rows before bounds, a lower side before its upper side."""
    spaces: list[HalfSpace] = []
    units = ({j: ONE} for j in range(len(data.cost)))
    kind: Literal["row", "bound"]
    for kind, normals, lowers, uppers in (
        ("row", data.rows, data.row_lower, data.row_upper),
        ("bound", units, data.lower, data.upper),
    ):
        for place, (normal, lower, upper) in enumerate(zip(normals, lowers, uppers, strict=True)):
            equal = lower is not None and upper is not None and lower == upper
            if lower is not None:
                opposite = {j: -a for j, a in normal.items()}
                spaces.append(HalfSpace(len(spaces), opposite, -lower, kind, place, "lower", equal))
            if upper is not None:
                spaces.append(HalfSpace(len(spaces), normal, upper, kind, place, "upper", equal))
    return spaces


def first_violated(spaces: Iterable[HalfSpace], point: Sequence[Real]) -> HalfSpace | None:
    """The first half-space that ``point`` lies outside."""
    return next((space for space in spaces if sign(space.slack(point)) < 0), None)


def integer_axes(data: ProblemData) -> list[int]:
    """The axes that give planes, take turns and must be integer."""
    return [j for j, integer in enumerate(data.integer) if integer]


def is_integer_point(point: Sequence[Real], axes: Iterable[int]) -> bool:
    """Whether ``point`` is integer on each of ``axes``."""
    return all(is_integer(point[j]) for j in axes)
