"""The paper's two observations: which axis is rounded when, and which way."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from raycoord_exact.arithmetic.surds import Real, is_integer, sign


class Turn(NamedTuple):
    """An axis and whether it rounds up."""

    axis: int
    up: bool


def axis_order(direction: Sequence[Real], axes: Iterable[int]) -> list[Turn]:
    """``axes`` by falling ``|d_i|``, the lower first on a tie; one rounds up if ``d_i > 0``."""
    ranked = sorted(axes, key=lambda axis: -abs(direction[axis]))
    return [Turn(axis, sign(direction[axis]) > 0) for axis in ranked]


def first_turn(order: Sequence[Turn], point: Sequence[Real]) -> int:
    """The place in ``order`` of the first coordinate that is not an integer; 0 if all are."""
    return next((k for k, turn in enumerate(order) if not is_integer(point[turn.axis])), 0)
