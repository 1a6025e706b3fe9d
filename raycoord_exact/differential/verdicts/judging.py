"""The verdict on a solver's answer.

An answer is judged on the model as written and, unless it agrees, again on the model in doubles,
read as the doubles themselves and as they print. It is wrong only if it is wrong on all of them.
No verdict depends on which optimal point we find.
"""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from raycoord_exact.differential.oracle import Oracle
from raycoord_exact.differential.verdicts.answers import Answer, NoAnswer
from raycoord_exact.differential.verdicts.excuses import in_doubles
from raycoord_exact.differential.verdicts.judgement import Judgement
from raycoord_exact.differential.verdicts.point_claims import judge_point
from raycoord_exact.differential.verdicts.status_claims import judge_status
from raycoord_exact.differential.verdicts.tolerances import Tolerances, tolerances_for
from raycoord_exact.errors import InputError
from raycoord_exact.model.problem import Problem
from raycoord_exact.model.result import Result


def judge(
    problem: Problem, answer: Answer | NoAnswer, chosen: Mapping[str, fmpq], oracle: Oracle
) -> Judgement:
    """Tell a fault from input rounding and from the solver's tolerances, or the ``chosen`` ones."""
    try:
        return _judge(problem, answer, chosen, oracle)
    except (ArithmeticError, InputError) as error:
        # A fault of our own must not end a campaign, nor pass for agreement: it is recorded.
        reason = f"the exact solver failed, which is a bug in raycoord-exact: {error}"
        verdict, evidence = "undecided", {"reason": reason}
        if isinstance(answer, NoAnswer):
            verdict, evidence = answer.verdict, answer.evidence
        evidence["internal_error"] = f"{type(error).__name__}: {error}"
        return Judgement(verdict, evidence, Result(status="limit"))


def _judge(
    problem: Problem, answer: Answer | NoAnswer, chosen: Mapping[str, fmpq], oracle: Oracle
) -> Judgement:
    if isinstance(answer, NoAnswer):
        return Judgement(answer.verdict, answer.evidence, oracle.solve(problem))
    tolerances = tolerances_for(answer.solver, problem.data, chosen)
    written = _judge_on(problem, answer, tolerances, oracle)
    if not written.wrong and written.verdict != "within-tolerance":
        return written
    try:
        versions = [in_doubles(problem.data, floats) for floats in ("binary", "decimal")]
    except OverflowError:
        return _amended(written, "input-rounding", "the model has a number past the largest double")
    for number, data in enumerate(versions):
        if data not in (problem.data, *versions[:number]):
            rounded = _judge_on(problem.with_data(data), answer, tolerances, oracle)
            if excused := _excused(written, rounded):
                return excused
    return written


def _excused(written: Judgement, rounded: Judgement) -> Judgement | None:
    if rounded.verdict == "agrees" or (written.wrong and rounded.verdict == "within-tolerance"):
        note = "the answer is right once the model's numbers are rounded to doubles"
        in_floats = {"status": rounded.exact.status, "objective": rounded.exact.objective}
        return _amended(written, "input-rounding", note, in_doubles=in_floats)
    if written.wrong and rounded.verdict == "undecided":
        return _amended(written, "undecided", "the model in doubles was not solved in time")
    return None


def _judge_on(
    problem: Problem, answer: Answer, tolerances: Tolerances, oracle: Oracle
) -> Judgement:
    if answer.status in ("optimal", "feasible"):
        return judge_point(problem, answer, tolerances, oracle)
    return judge_status(problem, answer.status, tolerances, oracle)


def _amended(judgement: Judgement, verdict: str, note: str, **more: object) -> Judgement:
    reason = f"{judgement.reason}; but {note}"
    return Judgement(verdict, {**judgement.evidence, **more, "reason": reason}, judgement.exact)
