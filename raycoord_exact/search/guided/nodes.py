"""Evaluates nodes with HiGHS. A node is closed only by a fact derived in exact arithmetic."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from raycoord_exact.arithmetic.rationals import to_float
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.highs import Doubles, FloatStatus
from raycoord_exact.search.exact_nodes import ExactNodes
from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.guided.branching import Branching
from raycoord_exact.search.guided.fixing import fix_by_reduced_cost
from raycoord_exact.search.guided.relaxation import Relaxation
from raycoord_exact.search.guided.safe_bounds import FULL_PRECISION, SafeBounds
from raycoord_exact.search.incumbent import Incumbent
from raycoord_exact.search.nodes import Node
from raycoord_exact.search.proving.facts import Fact
from raycoord_exact.search.tree import Tree

# A fixing costs as much proof as a leaf, so it must fix this share of the free variables.
_FIXING_SHARE = 0.3
# Duals are often short dyadic numbers; rounding this coarsely then removes their noise.
_SNAP_BITS = 18


class _Move(NamedTuple):
    """The branching that made a node, and its parent's scaled cost."""

    variable: int
    up: int
    distance: float
    cost: float


class GuidedNodes:
    """Whenever floats fail to close a node or to split it, ``ExactNodes`` takes that node over.

    Unless ``thorough``, no effort goes into trial branchings or fixing: that suits a short dive.
    """

    def __init__(
        self, formulation: Formulation, incumbent: Incumbent, budget: Budget, thorough: bool
    ) -> None:
        self._formulation = formulation
        self._incumbent = incumbent
        self._thorough = thorough
        self._exact = ExactNodes(formulation, incumbent, budget)
        self._relaxation = Relaxation(formulation, budget)
        self._bounds = SafeBounds(self._relaxation)
        self._branching = Branching(self._relaxation, thorough)
        self._root_duals: Doubles | None = None
        self._cutoff_for: fmpq | None = None
        self._cutoff = math.inf

    def evaluate(self, tree: Tree, node: Node) -> Sequence[Node]:
        """See ``Evaluator``."""
        status = self._solve(node)
        lp = self._relaxation.lp
        cost = self._cutoff if status == "infeasible" else lp.objective()
        if move := node.note:
            self._branching.learn(
                move.variable, move.up, move.distance, min(cost, self._cutoff) - move.cost
            )
        if status == "optimal" and cost < self._cutoff:
            point = lp.values()
            if self._relaxation.looks_feasible(point):
                if children := self._divide(tree, node, point, cost):
                    return children
                self._propose(point)
        if conclusion := self._conclude(status, cost):
            tree.close(node, conclusion)
            return ()
        return self._evaluate_exactly(tree, node, status)

    def floor(self, node: Node) -> Fact | None:
        """See ``Evaluator``."""
        status = self._solve(node)
        if status == "infeasible":
            return self._conclude(status, self._cutoff)
        return self._bounds.cost_bound(self._relaxation.lp.duals(), FULL_PRECISION)

    def _solve(self, node: Node) -> FloatStatus:
        self._exact.box.move_to(node)
        self._relaxation.follow(self._exact.box)
        self._update_cutoff()
        return self._relaxation.lp.run()

    def _update_cutoff(self) -> None:
        """Aim a little past the exact cutoff on a grid, and a little short of it otherwise."""
        incumbent, relaxation = self._incumbent, self._relaxation
        if incumbent.cutoff is self._cutoff_for:
            return
        self._cutoff_for = incumbent.cutoff
        exact = relaxation.scaled_cost(incumbent.cutoff)
        noise = 1e-7 + 1e-9 * abs(exact)
        if incumbent.grid:
            noise = min(10 * noise, to_float(incumbent.grid.step) / relaxation.cost_unit / 2)
        self._cutoff = exact + noise if incumbent.grid else exact - noise
        relaxation.lp.configure(objective_bound=exact + 100 * noise)

    def _divide(self, tree: Tree, node: Node, point: Doubles, cost: float) -> Sequence[Node]:
        """Fix variables by reduced cost and branch, if the point is fractional."""
        relaxation = self._relaxation
        candidates = relaxation.fractional(point)
        if not len(candidates):
            return ()
        node.estimate = relaxation.true_cost(cost)
        if self._root_duals is None:
            self._root_duals = relaxation.lp.duals()
        if self._thorough and self._cutoff < math.inf:
            duals, gap = relaxation.lp.duals(), self._cutoff - cost
            fixing = fix_by_reduced_cost(
                relaxation, self._bounds, self._incumbent, duals, gap, _FIXING_SHARE
            )
            if fixing and not {c.variable for c in fixing.changes} & set(candidates.tolist()):
                node, excluded = node.split(fixing.cases, (fixing.changes, []))
                tree.close(excluded, fixing.conclusion)
                self._exact.box.move_to(node)
                relaxation.follow(self._exact.box)
        if self._formulation.ranked:
            variable = int(candidates[-1])
        else:
            variable = self._branching.choose(point, candidates, cost, self._cutoff)
        floor = math.floor(point[variable])
        children = node.branch(self._formulation, variable, fmpq(floor))
        for up, child in enumerate(children):
            child.note = _Move(variable, up, abs(floor + up - point[variable]), cost)
        return children if point[variable] - floor > 0.3 else children[::-1]

    def _propose(self, point: Doubles) -> None:
        """Offer the rounded point, with its continuous part solved exactly."""
        if completed := self._exact.complete([fmpq(round(x)) for x in point.tolist()]):
            self._incumbent.offer(self._formulation.lift(completed))
            self._update_cutoff()

    def _conclude(self, status: FloatStatus, cost: float) -> Fact | None:
        """A fact that closes the node, from HiGHS's multipliers."""
        lp = self._relaxation.lp
        if status != "infeasible":
            return self._bound_by(lp.duals(), cost - self._cutoff)
        ray = lp.farkas()
        if not ray.any():
            return None
        ray /= np.abs(ray).max()
        for bits in (_SNAP_BITS, FULL_PRECISION):
            if absurd := self._bounds.absurdity(ray, bits):
                return absurd
        # The root's duals keep the reduced costs of half-bounded variables off zero.
        for reach in (1e2, 1e4, 1e6):
            if self._root_duals is not None and (
                fact := self._bound_by(self._root_duals + reach * ray, 0.0)
            ):
                return fact
        return None

    def _bound_by(self, duals: Doubles, margin: float) -> Fact | None:
        if self._incumbent.cutoff is None:
            return None
        for bits in dict.fromkeys((self._bounds.precision_for(margin), FULL_PRECISION, _SNAP_BITS)):
            fact = self._bounds.cost_bound(duals, bits)
            if fact and self._incumbent.is_closed_by(fact):
                return fact
        return None

    def _evaluate_exactly(self, tree: Tree, node: Node, status: FloatStatus) -> Sequence[Node]:
        lp = self._relaxation.lp
        basis, suspect = lp.basis(), None
        if status == "infeasible" and basis:
            ray = lp.farkas()
            row = np.append(self._relaxation.combine_rows(ray), ray)
            suspect = int((np.abs(row) * [place == "basic" for place in basis]).argmax())
        children = self._exact.settle(tree, node, self._exact.solve(node, basis, suspect))
        for child in children:
            child.estimate = to_float(child.estimate)
        return children
