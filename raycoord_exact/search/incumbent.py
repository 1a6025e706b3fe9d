"""The best feasible point so far, and the test for a bound that makes a node useless."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO, dot
from raycoord_exact.arithmetic.sparse import nonzeros
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.program import Program
from raycoord_exact.lp.solving import solve_program
from raycoord_exact.model.data import ProblemData
from raycoord_exact.search.formulation import Point
from raycoord_exact.search.proving.cost_grid import CostGrid
from raycoord_exact.search.proving.facts import Fact


class Incumbent:
    """Accepts a point only after checking it, exactly, against the user's whole model."""

    def __init__(self, data: ProblemData, grid: CostGrid | None) -> None:
        self._data = data
        self._cost = nonzeros(data.minimized_cost())
        self.grid = grid
        self.point: Point | None = None
        self.cost: fmpq | None = None
        self.cutoff: fmpq | None = None
        """The highest cost that a better point could have; unattained if there is no grid."""

    def offer(self, point: Point) -> None:
        """Keep ``point`` if it is feasible and better."""
        cost = dot(self._cost, point)
        if (self.cost is None or cost < self.cost) and self._data.is_feasible(point):
            self.point, self.cost = point, cost
            self.cutoff = cost - (self.grid.step if self.grid else ZERO)

    def excludes(self, bound: fmpq) -> bool:
        """Whether no point with a cost of at least ``bound`` can be better."""
        if self.cutoff is None:
            return False
        return bound > self.cutoff if self.grid else bound >= self.cutoff

    def is_closed_by(self, fact: Fact) -> bool:
        """Whether a node that proves ``fact`` holds nothing better."""
        return fact.is_absurd or self.excludes(fact.side)


def complete_point(
    program: Program, integer: Sequence[bool], values: Point, budget: Budget
) -> Point | None:
    """Keep the integer variables' values and solve exactly for the rest; ``None`` if that fails."""
    if all(integer):
        return values
    lower, upper = list(program.lower), list(program.upper)
    for j, value in enumerate(values):
        if integer[j]:
            lower[j] = upper[j] = value
    solution = solve_program(replace(program, lower=lower, upper=upper), "auto", budget)
    return solution.point if solution.status == "optimal" else None
