"""Decides which attempts run, and when, until one of them finishes.

Effort is counted in nodes, never in seconds, so a solve without a time limit is repeatable. The
lattice attempt's tree is finite and it never loses its turn for good, so every search ends.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.lp.budget import Budget, LimitReached
from raycoord_exact.model.result import StopReason
from raycoord_exact.search.attempts import Attempt, Workshop
from raycoord_exact.search.lattice.variables import LARGEST_REDUCED, WIDEST_REDUCED
from raycoord_exact.search.proving.facts import Fact
from raycoord_exact.search.proving.proof import Proof

# A walk costs about as much as this many nodes, and most tiny models need fewer.
_WALK_AT = 20
_PLAIN_NODES = 30
_TINY_NODES = 400
_FIRST_PROPOSAL_NODES = 100
_GROWTH = 8
# The attempt that has closed less of its tree for its work gets this much less of the work.
_HANDICAP = 6
# With so few variables the lattice tree is the small one, whatever its first nodes suggest.
_FEW_VARIABLES = 16
_NODES_BETWEEN_LOOKS = 50
_MOST_REFITS = 8
_GRACE_SECONDS = 1.0
_GRACE_NODES = 2000


class Outcome(NamedTuple):
    """A fact that assumes nothing, and the proof that it continues, if any."""

    floor: Fact
    proof: Proof | None = None
    stopped_by: StopReason | None = None


class Strategy:
    """Runs one search."""

    def __init__(self, workshop: Workshop) -> None:
        self._workshop = workshop
        self.root_bound = workshop.root_floor().side
        self._main: Attempt | None = None
        self._lattice: Attempt | None = None
        self._lattice_gap: fmpq | None = None
        self._lattice_at: float = self._first_lattice_node()
        self._strengthen_at: float = _TINY_NODES if workshop.is_tiny() else _PLAIN_NODES
        self._proposal_nodes = _FIRST_PROPOSAL_NODES
        self._refits_left = _MOST_REFITS
        self._nodes = 0
        if workshop.engine == "rational":
            self._strengthen_at = math.inf

    def _first_lattice_node(self) -> float:
        """About when the search has cost as much as the change of variables will."""
        data = self._workshop.facts.data
        count = sum(data.integer)
        columns = zip(data.integer, data.lower, data.upper, strict=True)
        boxed = all(None not in (lower, upper) for integer, lower, upper in columns if integer)
        if boxed and count > LARGEST_REDUCED:
            return math.inf
        return (60 if boxed else 20) + (count**2 + len(data.cost) ** 2) // 8

    def run(self, report: Callable[[Strategy], None]) -> Outcome:
        """Search until the incumbent is proved best, none is proved to exist, or a limit is hit."""
        incumbent = self._workshop.incumbent
        try:
            while not incumbent.excludes(self.root_bound):
                attempt = self._next_attempt()
                if incumbent.excludes(self.root_bound):
                    break
                self._workshop.budget.spend_node()
                attempt.step()
                self._nodes += 1
                report(self)
                conclusion = attempt.tree.root.conclusion
                if conclusion and (conclusion.is_absurd or not attempt.seeks_any_point):
                    return Outcome(attempt.formulation.conclude(conclusion), attempt.tree.proof)
        except LimitReached as limit:
            return self._stopped(limit.reason)
        return Outcome(self._workshop.root_floor())

    def _next_attempt(self) -> Attempt:
        if self._nodes == _WALK_AT:
            self._workshop.propose_by_walking()
        if self._nodes >= self._strengthen_at:
            self._strengthen()
        looks = self._lattice is None and self._nodes % _NODES_BETWEEN_LOOKS == 0
        if looks and self._main and self._main.crawl_region() and self._can_change_variables():
            self._lattice_at = self._nodes
        if self._nodes >= self._lattice_at:
            self._refit_lattice()
        main = self._main = self._main or self._workshop.plain()
        lattice = self._lattice
        if lattice is None:
            return main
        main_leads = (
            len(lattice.formulation.integer) > _FEW_VARIABLES and main.pace() > lattice.pace()
        )
        ahead, behind = (main, lattice) if main_leads else (lattice, main)
        return behind if behind.work * _HANDICAP < ahead.work else ahead

    def _can_change_variables(self) -> bool:
        return len(self._workshop.facts.data.cost) <= WIDEST_REDUCED

    def _refit_lattice(self) -> None:
        """Choose lattice variables, and again if the region left to search has changed shape."""
        lattice, focus = self._lattice, None
        if lattice and self._refits_left and lattice.tree.nodes % _NODES_BETWEEN_LOOKS == 0:
            focus = lattice.crawl_region()
        if focus:
            self._refits_left -= 1
        if focus or self._lattice_is_stale():
            self._lattice = self._workshop.lattice(focus or ())
            self._lattice_gap = self._gap()
            if self._main:
                self._lattice.work = self._main.work // _HANDICAP

    def _gap(self) -> fmpq | None:
        cost = self._workshop.incumbent.cost
        return None if cost is None else cost - self.root_bound

    def _lattice_is_stale(self) -> bool:
        """The region has changed shape if a first point has come, or the gap has fallen far."""
        lattice, gap, old = self._lattice, self._gap(), self._lattice_gap
        if lattice is None or (lattice.seeks_any_point and gap is not None):
            return True
        if gap is None or lattice.tree.nodes < _PLAIN_NODES:
            return False
        fall = _GROWTH if lattice.tree.share_closed < 0.05 else _GROWTH**3
        return gap * fall < old if old is not None else lattice.tree.share_closed < 0.05

    def _strengthen(self) -> None:
        """Ask HiGHS for a point, and start afresh with cuts at first or if the gap fell far."""
        workshop, main, old = self._workshop, self._main, self._gap()
        assert main is not None
        nodes, more = self._proposal_nodes, True
        restart = first = nodes == _FIRST_PROPOSAL_NODES
        if not first:
            more = workshop.propose(main.formulation, nodes)
            gap = self._gap()
            improved = gap is not None and (old is None or gap * 2 < old)
            restart = improved and main.tree.share_closed < 0.2
        if restart:
            attempt, again = workshop.strengthened(_FIRST_PROPOSAL_NODES)
            self._main, more = attempt or main, more and again
            self._main.work = main.work
        self._proposal_nodes *= _GROWTH
        self._strengthen_at = self._nodes + 4 * self._proposal_nodes if more else math.inf

    def estimate(self) -> fmpq:
        """The bound that the search has reached, as far as its LP solver can tell."""
        estimates = [attempt.tree.lowest_estimate() for attempt in self._bounding_attempts()]
        return max([self.root_bound, *(_as_exact(e) for e in estimates if e is not None)])

    def _bounding_attempts(self) -> list[Attempt]:
        return [
            a for a in (self._main, self._lattice) if a and a.tree.nodes and not a.seeks_any_point
        ]

    def _stopped(self, reason: StopReason) -> Outcome:
        """Prove as much of the bound as a short grace allows."""
        attempts = [a for a in self._bounding_attempts() if a.tree.lowest_estimate() is not None]
        if not attempts:
            return Outcome(self._workshop.root_floor(), None, reason)
        best = max(attempts, key=lambda attempt: _as_exact(attempt.tree.lowest_estimate()))
        budget = self._workshop.budget
        if reason != "nodes":
            budget.allow_grace(_GRACE_SECONDS)
        floor = best.tree.proved_floor(
            self._workshop.root_floor(), Budget(budget.seconds_left(), _GRACE_NODES)
        )
        return Outcome(best.formulation.conclude(floor), best.tree.proof, reason)


def _as_exact(estimate: fmpq | float) -> fmpq:
    if isinstance(estimate, fmpq):
        return estimate
    return fmpq(*max(-1e300, min(estimate, 1e300)).as_integer_ratio())
