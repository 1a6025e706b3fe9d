"""``audit``: judge one float answer."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from raycoord_exact.differential.adapters.float_models import float_answer
from raycoord_exact.differential.oracle import DEFAULT_TIME_LIMIT, Oracle
from raycoord_exact.differential.verdicts.answers import Answer, NoAnswer, answer_in_file
from raycoord_exact.differential.verdicts.judgement import Judgement
from raycoord_exact.differential.verdicts.judging import judge
from raycoord_exact.differential.verdicts.tolerances import SOLVER_NAMES, chosen_tolerances
from raycoord_exact.errors import InputError, require_choice
from raycoord_exact.formats.limits import ReadLimits
from raycoord_exact.formats.solutions import read_solution
from raycoord_exact.model.problem import Problem, require_problem

_SCIPY_STATUSES = {0: "optimal", 1: "limit", 2: "infeasible", 3: "unbounded"}


def audit(
    problem: Problem,
    solution: Any = None,
    *,
    status: str | None = None,
    objective: Any = None,
    solver: str | None = None,
    tolerances: Mapping[str, Any] | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    limits: ReadLimits | None = None,
) -> Judgement:
    """Judge a float answer, with exact evidence. ``.exact`` is our answer, with its certificate.

    Args:
        solution: A solution file; a point, by name (absent is zero) or in model order; or a
            SciPy result, whose ``fun`` is in the model's own sense.
        status: What is claimed: ``optimal`` (the default for a point), ``feasible``,
            ``infeasible``, ``unbounded`` or ``infeasible-or-unbounded``.
        objective: The objective that was reported with a point.
        solver: Whose tolerances apply; by default those of the solver that wrote the file.
        tolerances: ``feasibility``, ``integrality`` or ``gap``, in place of the solver's own.
        time_limit: Seconds for each exact solve. Feasibility is reported even if it runs out.
    """
    require_problem(problem)
    chosen, oracle = chosen_tolerances(tolerances), Oracle(time_limit, certify=True)
    if solver is not None:
        require_choice("solver", solver, SOLVER_NAMES)
    is_file = isinstance(solution, str | os.PathLike)
    if (is_file or hasattr(solution, "status")) and (status, objective) != (None, None):
        raise InputError("status and objective go with a point; this solution states its own")
    if is_file:
        answer = answer_in_file(read_solution(solution, problem, limits=limits))
    else:
        answer = _answer_in_values(problem, solution, status, objective)
    if isinstance(answer, Answer) and solver is not None:
        answer = replace(answer, solver=solver)
    return judge(problem, answer, chosen, oracle)


def _answer_in_values(
    problem: Problem, solution: Any, status: str | None, objective: Any
) -> Answer | NoAnswer:
    if hasattr(solution, "status"):
        return _answer_in_result(problem, solution)
    if solution is None and status is None:
        raise InputError("give a solution, or a status such as status='infeasible'")
    if isinstance(solution, Mapping):
        for name in solution.keys() - set(problem.variable_names):
            raise InputError(f"{name!r} is not a variable of the model")
        solution = [solution.get(name, 0) for name in problem.variable_names]
    return float_answer(problem, status or "optimal", solution, objective)


def _answer_in_result(problem: Problem, result: Any) -> Answer | NoAnswer:
    if "unbounded or infeasible" in str(getattr(result, "message", "")):
        return Answer("infeasible-or-unbounded")
    if result.status == 4:
        return NoAnswer("crash", "the solver gave up, with the status 4")
    status = _SCIPY_STATUSES.get(result.status, result.status)
    return float_answer(problem, status, getattr(result, "x", None), getattr(result, "fun", None))
