"""The exact solver, as judging uses it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from raycoord_exact.differential.arguments import require_seconds
from raycoord_exact.lp.budget import Budget
from raycoord_exact.model.problem import Problem
from raycoord_exact.model.result import Result
from raycoord_exact.search.solving import solve_within

DEFAULT_TIME_LIMIT = 30.0


@dataclass(frozen=True)
class Oracle:
    """Solves exactly, giving each solve ``seconds``. With ``certify`` results carry proofs."""

    seconds: float = DEFAULT_TIME_LIMIT
    certify: bool = False

    def __post_init__(self) -> None:
        require_seconds("time_limit", self.seconds)

    def solve(self, problem: Problem, *, nodes: int | None = None) -> Result:
        """The exact answer, or what is known at the limit."""
        return solve_within(problem, Budget(self.seconds, nodes), certify=self.certify)

    def prove(self, problem: Problem) -> Result:
        """The exact answer with its certificate."""
        return replace(self, certify=True).solve(problem)
