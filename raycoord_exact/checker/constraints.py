"""Linear constraints over plain integers, and when one implies another."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.arithmetic.rationals import common_denominator

Number = int | fmpq

AT_LEAST, EQUAL, AT_MOST = 1, 0, -1
SIGNS = {AT_LEAST: ">=", EQUAL: "=", AT_MOST: "<="}


class Rejected(Exception):
    """The certificate is malformed or does not prove its claim. The message says why."""


class Vector(NamedTuple):
    """A sparse rational vector: integer ``terms`` over one positive ``denominator``.

    No term is zero and no factor is common to all, so equal vectors compare equal. Vectors are
    shared between constraints and never mutated.
    """

    terms: dict[int, int]
    denominator: int

    def at(self, position: int) -> fmpq:
        """One entry."""
        return fmpq(self.terms.get(position, 0), self.denominator)

    def dot(self, other: Vector) -> fmpq:
        """The inner product."""
        total = sum(term * other.terms.get(j, 0) for j, term in self.terms.items())
        return fmpq(total, self.denominator * other.denominator)


NOTHING = Vector({}, 1)


def reduced(terms: dict[int, int], denominator: int) -> Vector:
    """The vector ``terms / denominator`` in its one canonical form."""
    divisor = math.gcd(denominator, *terms.values())
    if divisor != 1 or 0 in terms.values():
        terms = {j: term // divisor for j, term in terms.items() if term}
    return Vector(terms, denominator // divisor)


def vector_of(entries: Mapping[int, fmpq]) -> Vector:
    """The vector with these entries."""
    denominator = common_denominator(entries.values())
    terms = {j: int(value.p * (denominator // value.q)) for j, value in entries.items() if value}
    return Vector(terms, int(denominator))


class Constraint(NamedTuple):
    """``left·x`` compared with ``side``, known to hold wherever its assumptions do."""

    left: Vector
    sense: int
    side: Number
    assumptions: tuple[int, ...] = ()


def satisfies(value: Number, sense: int, side: Number) -> bool:
    """Whether ``value`` stands in the relation ``sense`` to ``side``."""
    if sense == AT_LEAST:
        return value >= side
    return value <= side if sense == AT_MOST else value == side


def is_absurd(constraint: Constraint) -> bool:
    """Whether it reads like ``0 >= 1``."""
    return not constraint.left.terms and not satisfies(0, constraint.sense, constraint.side)


def dominates(strong: Constraint, weak: Constraint) -> bool:
    """Whether ``strong`` is absurd, or is ``weak`` with a side at least as tight."""
    if (
        strong.left == weak.left
        and strong.sense in (EQUAL, weak.sense)
        and satisfies(strong.side, weak.sense, weak.side)
    ):
        return True
    return is_absurd(strong)
