"""The public walk, and how its result measures up to the true optimum."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from numbers import Real
from typing import Any

from raycoord_exact.arithmetic.rationals import to_fraction, to_rational
from raycoord_exact.arithmetic.surds import Number, to_number, to_real
from raycoord_exact.errors import InputError
from raycoord_exact.model.problem import Problem
from raycoord_exact.model.result import Result
from raycoord_exact.search.solving import solve
from raycoord_exact.walking.options import DEFAULT_MAX_STEPS
from raycoord_exact.walking.result import Grade, Walk
from raycoord_exact.walking.walker import walk_exactly

DEFAULT_GRADE_SECONDS = 10.0


def walk(
    problem: Problem,
    *,
    rules: str = "paper",
    ray: str | None = None,
    start: str | None = None,
    max_steps: int = DEFAULT_MAX_STEPS,
    anchor: Any = None,
    grade: bool = True,
    grade_time_limit: float | None = DEFAULT_GRADE_SECONDS,
) -> Walk:
    """Run the ray and coordinate-rounding walk in exact arithmetic. It is a heuristic.

    ``rules="paper"`` takes ``ray`` "bisector" or "naive" and ``start`` "line" or "ray".
    ``rules="repaired"`` takes ``ray`` "cube" or "anchor", and for the latter an ``anchor``: a point
    of the relaxation, by name or in model order. The first of each is the default. With ``grade``
    the exact solver gets ``grade_time_limit`` seconds to say how good the outcome is.
    """
    limit: object = grade_time_limit
    if limit is not None and not (isinstance(limit, Real) and float(limit) >= 0):
        raise InputError(f"grade_time_limit={limit!r} must be a number of seconds, or None")
    walked = walk_exactly(
        problem, rules=rules, ray=ray, start=start, max_steps=max_steps, anchor=anchor
    )
    if not grade:
        return walked
    result = solve(problem, time_limit=grade_time_limit, certificate=False)
    return replace(walked, grade=grade_walk(walked, result))


def grade_walk(walked: Walk, result: Result) -> Grade:
    """Grade a walk from an exact solve of its model. One cut short may still decide."""
    known = Grade(quality="undecided", bound=result.bound, best=result.values or None)
    if result.status in ("infeasible", "unbounded"):
        return replace(known, quality=result.status)
    optimum = result.objective if result.status == "optimal" else None
    if walked.outcome != "found" or walked.objective is None:
        return replace(known, quality="missed" if result.values else "undecided", optimum=optimum)
    if optimum is None and walked.objective in (result.bound, _relaxed_optimum(walked)):
        optimum = to_fraction(to_rational(walked.objective))
    if optimum is not None:
        gap = _loss(walked, optimum)
        return replace(known, quality="suboptimal" if gap else "optimal", optimum=optimum, gap=gap)
    if result.objective is not None and _loss(walked, result.objective) > 0:
        return replace(known, quality="suboptimal")
    return known


def _loss(walked: Walk, objective: Fraction) -> Number:
    """How much worse than ``objective`` the walk's point is."""
    difference = to_real(walked.objective) - to_rational(objective)
    return to_number(-difference if walked.problem.maximize else difference)


def _relaxed_optimum(walked: Walk) -> Fraction:
    vertex = [to_rational(x) for x in (walked.vertex or {}).values()]
    return to_fraction(walked.problem.data.objective_at(vertex))
