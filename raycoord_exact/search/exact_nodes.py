"""Evaluates nodes with the rational simplex method. No float takes part."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq

from raycoord_exact.arithmetic.rationals import dot
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.program import Program
from raycoord_exact.lp.simplex import Simplex
from raycoord_exact.lp.solution import LpSolution
from raycoord_exact.model.result import BasisStatus
from raycoord_exact.search.formulation import Formulation, Point, sides_of
from raycoord_exact.search.incumbent import Incumbent, complete_point
from raycoord_exact.search.nodes import Box, Node
from raycoord_exact.search.proving.duality import crossed_sides, fact_from_duals
from raycoord_exact.search.proving.facts import Fact
from raycoord_exact.search.tree import Tree

_HALF = fmpq(1, 2)
# An open node keeps its parent's whole simplex up to this size, and only the basis above it.
_MOST_ROWS_KEPT = 40


class ExactNodes:
    """Each node starts from its parent's basis, which it finds in its ``note``."""

    def __init__(
        self,
        formulation: Formulation,
        incumbent: Incumbent,
        budget: Budget,
        start: Sequence[BasisStatus] | None = None,
    ) -> None:
        self._formulation = formulation
        self._incumbent = incumbent
        self._budget = budget
        self._start = start
        self._simplex: Simplex | None = None
        self.box = Box(formulation)
        self._row_lower = [row.lower for row in formulation.rows]
        self._row_upper = [row.upper for row in formulation.rows]
        self._integers = [j for j, integer in enumerate(formulation.integer) if integer]
        self._crossing = crossed_sides(formulation.lower_facts(), formulation.upper_facts())

    @cached_property
    def _program(self) -> Program:
        return self._formulation.program()

    def evaluate(self, tree: Tree, node: Node) -> Sequence[Node]:
        """See ``Evaluator``."""
        if self._crossing:
            tree.close(node, self._crossing)
            return ()
        solution = self.solve(node, node.note or self._start)
        children = self.settle(tree, node, solution)
        small = len(self._row_lower) <= _MOST_ROWS_KEPT
        for child in children:
            child.note = self._simplex if small else solution.basis
        return children

    def floor(self, node: Node) -> Fact | None:
        """See ``Evaluator``."""
        return self._crossing or self._fact(self.solve(node, node.note or self._start))

    def solve(
        self, node: Node, start: Simplex | Sequence[BasisStatus] | None, suspect: int | None = None
    ) -> LpSolution:
        """The node's LP, which is bounded because the root's is."""
        self.box.move_to(node)
        lower, upper = self.box.lower + self._row_lower, self.box.upper + self._row_upper
        base = self._program
        program = Program(
            base.width, base.rows, base.columns, base.cost, sides_of(lower), sides_of(upper)
        )
        if isinstance(start, Simplex):
            self._simplex = start.fork(program)
        else:
            self._simplex = Simplex(program, self._budget, start)
        return self._simplex.solve(suspect)

    def _fact(self, solution: LpSolution) -> Fact:
        lower, upper = self.box.lower + self._row_lower, self.box.upper + self._row_upper
        return fact_from_duals(solution, lower, upper, self._formulation.fixed_cost)

    def complete(self, values: Sequence[fmpq]) -> Point | None:
        """These values of the integer variables, with the best continuous values for them."""
        return complete_point(self._program, self._formulation.integer, values, self._budget)

    def settle(self, tree: Tree, node: Node, solution: LpSolution) -> Sequence[Node]:
        """Close the node just solved, or branch, with the side nearer to the LP point last."""
        formulation, point = self._formulation, solution.point
        if solution.status == "optimal":
            node.estimate = dot(formulation.cost, point)
            if formulation.fixed_cost:
                node.estimate += formulation.fixed_cost.side
            if not self._incumbent.excludes(node.estimate):
                if (variable := self._choose(point)) is not None:
                    floor = fmpq(point[variable].floor())
                    children = node.branch(formulation, variable, floor)
                    return children if point[variable] - floor > _HALF else children[::-1]
                self._incumbent.offer(formulation.lift(point))
        tree.close(node, self._fact(solution))
        return ()

    def _choose(self, point: Point) -> int | None:
        fractional = [j for j in self._integers if point[j].q != 1]
        if not fractional or self._formulation.ranked:
            return max(fractional, default=None)
        return min(fractional, key=lambda j: abs(point[j] - point[j].floor() - _HALF))
