"""One exact walk, from the model to its outcome."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from raycoord_exact.errors import InputError
from raycoord_exact.lp.solution import LpSolution
from raycoord_exact.lp.solving import solve_lp
from raycoord_exact.model.problem import Problem, require_problem
from raycoord_exact.walking.halfspaces import half_spaces, integer_axes, is_integer_point
from raycoord_exact.walking.options import DEFAULT_MAX_STEPS, choose_options, read_anchor
from raycoord_exact.walking.paper import follow_paper
from raycoord_exact.walking.repaired import follow_repaired
from raycoord_exact.walking.result import Walk, ending_at


def walk_exactly(
    problem: Problem,
    *,
    rules: str = "paper",
    ray: str | None = None,
    start: str | None = None,
    max_steps: int = DEFAULT_MAX_STEPS,
    anchor: Any = None,
) -> Walk:
    """Walk from the optimal vertex of the relaxation. The result has no grade."""
    data = require_problem(problem).data
    if anchor is not None and ray is None:
        ray = "anchor"
    options = choose_options(rules, ray, start, max_steps)
    if anchor is not None:
        if options.ray != "anchor":
            raise InputError(f"an anchor is used only by ray='anchor', not by ray={ray!r}")
        options = replace(options, anchor=read_anchor(problem, anchor))
    relaxation = solve_lp(data)
    reason = _why_no_vertex(relaxation)
    walk = Walk(problem=problem, options=options, outcome="no-vertex", reason=reason)
    if reason:
        return walk
    vertex = relaxation.point
    walk = replace(walk, vertex=problem.by_name(vertex))
    if is_integer_point(vertex, integer_axes(data)):
        return ending_at(walk, vertex, "found", "the vertex itself is integer")
    follow = follow_paper if rules == "paper" else follow_repaired
    return follow(walk, half_spaces(data), vertex)


def _why_no_vertex(relaxation: LpSolution) -> str:
    if relaxation.status != "optimal":
        return f"the relaxation is {relaxation.status}"
    return "the relaxation contains a whole line" if "zero" in relaxation.basis else ""
