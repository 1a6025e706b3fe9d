"""The record of one exact walk."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from raycoord_exact.arithmetic.surds import (
    Number,
    Real,
    real_to_brief_text,
    to_number,
    weighted_sum,
)
from raycoord_exact.model.display import html_table
from raycoord_exact.model.problem import Problem
from raycoord_exact.walking.basis import Basis
from raycoord_exact.walking.divergence.proof import Divergence
from raycoord_exact.walking.halfspaces import HalfSpace
from raycoord_exact.walking.options import WalkOptions
from raycoord_exact.walking.order import Turn

Outcome = Literal[
    "found",
    "escaped",
    "cycle",
    "diverges",
    "no-intersection",
    "no-start",
    "no-vertex",
    "step-limit",
    "stalled",
]
Quality = Literal["optimal", "suboptimal", "missed", "infeasible", "unbounded", "undecided"]
Point = tuple[Number, ...]

_SHOWN = 20


class Step(NamedTuple):
    """One move. ``rounded`` and ``landed`` hold, by axis, the coordinates that leave ``P``.

    Under the paper's rules that is the one coordinate ``axis``, and ``clipped_by`` is the boundary
    that the point returned to. A repaired step has no axis: it rounds a point of the ray,
    ``clipped_by`` is the first half-space that the rounded point lies outside, and ``landed`` is
    where the moves to neighbours ended.
    """

    axis: int | None
    rounded: Mapping[int, Number]
    clipped_by: HalfSpace | None
    landed: Mapping[int, Number]


class Leg(NamedTuple):
    """A step with its three points written out in full."""

    step: Step
    before: Point
    rounded: Point
    landed: Point


@dataclass(frozen=True, kw_only=True)
class Grade:
    """A walk measured against the exact solver.

    A found point is ``optimal`` or ``suboptimal``. A walk that found none ``missed`` a solution, or
    the model is ``infeasible``. ``unbounded``: solutions exist but no optimum. ``undecided``: the
    solver reached its limit first. ``optimum`` and ``gap`` are set only when proved; ``best`` is
    the best point that the solver knows and ``bound`` its proved bound.
    """

    quality: Quality
    optimum: Fraction | None = None
    gap: Number | None = None
    bound: Fraction | None = None
    best: Mapping[str, Fraction] | None = None


@dataclass(frozen=True, repr=False, kw_only=True)
class Walk:
    """How a walk ended and every decision on the way. A stage not reached is ``None`` or empty.

    ``point`` is the last ``P``, by name; only with the outcome ``found`` is it a solution. A
    stalled walk has none. ``direction`` and ``start`` are in model order; ``lattice`` holds the
    reduced basis of the repaired rules, each vector by integer axis.
    """

    problem: Problem
    options: WalkOptions
    outcome: Outcome
    reason: str
    vertex: Mapping[str, Fraction] | None = None
    basis: Basis | None = field(default=None, compare=False)
    direction: Point | None = None
    start: Point | None = None
    start_axis: int | None = None
    order: tuple[Turn, ...] = ()
    lattice: tuple[Mapping[int, int], ...] = ()
    trace: tuple[Step, ...] = ()
    point: Mapping[str, Number] | None = None
    objective: Number | None = None
    proof: Divergence | None = None
    grade: Grade | None = None

    @property
    def steps(self) -> int:
        """The number of steps taken."""
        return len(self.trace)

    def legs(self) -> Iterator[Leg]:
        """The steps in turn, from ``start``, with full points."""
        before = self.start or ()
        for step in self.trace:
            landed = _moved(before, step.landed)
            yield Leg(step, before, _moved(before, step.rounded), landed)
            before = landed

    def _facts(self) -> list[tuple[str, str]]:
        facts = [("outcome", str(self.outcome)), ("steps", str(self.steps))]
        if self.outcome == "found" and self.objective is not None:
            facts.append(("objective", real_to_brief_text(self.objective)))
        if self.grade is not None:
            facts.append(("grade", self.grade.quality))
            if self.grade.gap:
                facts.append(("gap", real_to_brief_text(self.grade.gap)))
        return facts

    def __repr__(self) -> str:
        return f"<Walk {', '.join(f'{key}={value}' for key, value in self._facts())}>"

    def _repr_html_(self) -> str:
        values = list((self.point or {}).items())
        rows = [(name, real_to_brief_text(value)) for name, value in values[:_SHOWN]]
        if len(values) > _SHOWN:
            rows.append(("...", f"{len(values) - _SHOWN} more"))
        caption = f"Walk ({self.options.rules} rules, {self.options.ray} ray)"
        return html_table(caption, [*self._facts(), ("reason", self.reason), *rows])


def ending_at(walk: Walk, point: Sequence[Real], outcome: Outcome, reason: str) -> Walk:
    """``walk`` with its outcome, its last point and the objective there."""
    problem = walk.problem
    objective = weighted_sum(enumerate(problem.data.cost), point) + problem.data.constant
    values = dict(zip(problem.variable_names, map(to_number, point), strict=True))
    return replace(
        walk, outcome=outcome, reason=reason, point=values, objective=to_number(objective)
    )


def _moved(point: Point, changes: Mapping[int, Number]) -> Point:
    moved = list(point)
    for axis, value in changes.items():
        moved[axis] = value
    return tuple(moved)
