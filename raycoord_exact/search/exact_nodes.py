"""Evaluates nodes with the rational simplex method. No float takes part."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq

from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.program import Program
from raycoord_exact.lp.simplex import Simplex
from raycoord_exact.lp.solution import LpSolution
from raycoord_exact.model.result import BasisStatus
from raycoord_exact.search.duality import crossed_sides, fact_from_duals
from raycoord_exact.search.facts import Fact
from raycoord_exact.search.formulation import Formulation, Point, sides_of
from raycoord_exact.search.incumbent import Incumbent, complete_point
from raycoord_exact.search.nodes import Box, Node
from raycoord_exact.search.tree import Tree

_HALF = fmpq(1, 2)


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
        solution, fact = self.solve(node, node.note or self._start)
        children = self.settle(tree, node, solution, fact)
        for child in children:
            child.estimate, child.note = fact.side, solution.basis
        return children

    def floor(self, node: Node) -> Fact | None:
        """See ``Evaluator``."""
        return self._crossing or self.solve(node, node.note or self._start)[1]

    def solve(
        self, node: Node, start: Sequence[BasisStatus] | None, suspect: int | None = None
    ) -> tuple[LpSolution, Fact]:
        """The node's LP, which is bounded because the root's is, and the fact that it proves."""
        self.box.move_to(node)
        lower, upper = self.box.lower + self._row_lower, self.box.upper + self._row_upper
        base = self._program
        program = Program(
            base.width, base.rows, base.columns, base.cost, sides_of(lower), sides_of(upper)
        )
        solution = Simplex(program, self._budget, start).solve(suspect)
        return solution, fact_from_duals(solution, lower, upper, self._formulation.fixed_cost)

    def complete(self, values: Sequence[fmpq]) -> Point | None:
        """These values of the integer variables, with the best continuous values for them."""
        return complete_point(self._program, self._formulation.integer, values, self._budget)

    def settle(self, tree: Tree, node: Node, solution: LpSolution, fact: Fact) -> Sequence[Node]:
        """Close a solved node, or branch on a fractional variable with the nearer side last."""
        if not self._incumbent.is_closed_by(fact):
            variable = self._choose(solution.point)
            if variable is not None:
                value = solution.point[variable]
                floor = fmpq(value.floor())
                children = node.branch(self._formulation, variable, floor)
                return children if value - floor > _HALF else children[::-1]
            self._incumbent.offer(self._formulation.lift(solution.point))
            if self._incumbent.point is None:
                raise ArithmeticError("internal error: an integer vertex is not feasible")
        tree.close(node, fact)
        return ()

    def _choose(self, point: Point) -> int | None:
        fractional = [j for j in self._integers if point[j].q != 1]
        if not fractional or self._formulation.ranked:
            return max(fractional, default=None)
        return min(fractional, key=lambda j: abs(point[j] - point[j].floor() - _HALF))
