"""The verdict on a solver's answer.

An answer is judged on the model as written and, unless it agrees, again on the model in doubles.
It is wrong only if it is wrong on both. No verdict depends on which optimal point we find.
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
        return Judgement("undecided", {"reason": reason}, Result(status="limit"))


def _judge(
    problem: Problem, answer: Answer | NoAnswer, chosen: Mapping[str, fmpq], oracle: Oracle
) -> Judgement:
    if isinstance(answer, NoAnswer):
        return Judgement(answer.verdict, answer.evidence, oracle.solve(problem))
    tolerances = tolerances_for(answer.solver, problem.data, chosen)
    written = _judge_on(problem, answer, tolerances, oracle)
    if not written.wrong and written.verdict != "within-tolerance":
        return written
    doubles = in_doubles(problem.data)
    if doubles is None:
        return _amended(written, "input-rounding", "the model has a number past the largest double")
    if doubles == problem.data:
        return written
    rounded = _judge_on(problem.with_data(doubles), answer, tolerances, oracle)
    if rounded.verdict == "agrees" or (written.wrong and rounded.verdict == "within-tolerance"):
        note = "the answer is right once the model's numbers are rounded to doubles"
        in_floats = {"status": rounded.exact.status, "objective": rounded.exact.objective}
        return _amended(written, "input-rounding", note, in_doubles=in_floats)
    if written.wrong and rounded.verdict == "undecided":
        return _amended(written, "undecided", "the model in doubles was not solved in time")
    return written


def _judge_on(
    problem: Problem, answer: Answer, tolerances: Tolerances, oracle: Oracle
) -> Judgement:
    if answer.status in ("optimal", "feasible"):
        return judge_point(problem, answer, tolerances, oracle)
    return judge_status(problem, answer.status, tolerances, oracle)


def _amended(judgement: Judgement, verdict: str, note: str, **more: object) -> Judgement:
    reason = f"{judgement.reason}; but {note}"
    return Judgement(verdict, {**judgement.evidence, **more, "reason": reason}, judgement.exact)
