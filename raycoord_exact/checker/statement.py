"""What a certificate says, as plain data: the problem, the claim and the steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.checker.constraints import NOTHING, Constraint, Vector


@dataclass(frozen=True)
class Statement:
    """A problem. ``direction`` is 1 to minimise and -1 to maximise; ``labels`` name constraints.

    ``constant`` is ``None`` where the writer had no way to state one.
    """

    names: Sequence[str]
    integers: frozenset[int]
    direction: int
    objective: Vector
    constant: fmpq | None
    constraints: Sequence[Constraint]
    labels: Sequence[str]


class Solution(NamedTuple):
    """A point that is said to be feasible."""

    name: str
    point: Vector


@dataclass(frozen=True)
class Claim:
    """Infeasible, unbounded along ``ray``, or an optimum from ``lower`` to ``upper``.

    The ends leave out the objective's constant, and ``None`` is an infinite end.
    """

    infeasible: bool
    lower: fmpq | None
    upper: fmpq | None
    ray: Vector | None
    solutions: Sequence[Solution]


class Reason(NamedTuple):
    """A rule and the constraints it cites.

    ``cited`` holds the four indices of ``uns``, or the local bounds of ``lin weak``.
    """

    rule: str
    multipliers: Vector = NOTHING
    cited: Sequence[int] = ()


class Step(NamedTuple):
    """A derived constraint. No step after ``last_use`` may cite it, unless that is -1."""

    name: bytes
    stated: Constraint
    reason: Reason
    last_use: int
