"""Solves an LP exactly and confirms the answer apart from the code that found it."""

from __future__ import annotations

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.arithmetic.sparse import combine, dense, nonzeros, sparse_dot
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.program import Program
from raycoord_exact.lp.simplex import Simplex
from raycoord_exact.lp.solution import Engine, LpSolution
from raycoord_exact.model.data import ProblemData

# Up to this many rows times columns, exact pivots from scratch beat a call to HiGHS.
_TINY_CELLS = 64


def solve_lp(
    data: ProblemData, engine: Engine = "auto", budget: Budget | None = None
) -> LpSolution:
    """Solve the LP relaxation of ``data``. Raises ``LimitReached`` if the budget runs out."""
    return solve_program(Program.of(data), engine, budget or Budget())


def solve_program(program: Program, engine: Engine, budget: Budget) -> LpSolution:
    """``solve_lp`` for a program in standard form."""
    height = len(program.rows)
    if program.crossed_variable() is not None:
        return LpSolution("infeasible", (), (ZERO,) * height, (ZERO,) * program.width)
    cells = height * program.width
    if engine == "rational" or cells <= (_TINY_CELLS if engine == "auto" else 0):
        solution = Simplex(program, budget).solve()
    else:
        from raycoord_exact.lp.guided import solve_guided  # loads NumPy and HiGHS

        solution = solve_guided(program, budget)
    if not proves_its_status(program, solution):
        raise ArithmeticError(f"internal error: an {solution.status} LP answer failed its check")
    return solution


def proves_its_status(program: Program, solution: LpSolution) -> bool:
    """Check an answer against the definitions alone, with no basis."""
    if solution.status == "infeasible":
        bound = _dual_bound(program, solution, {})
        return bound is not None and bound > 0
    values = _with_activities(program, solution.point)
    sides = list(zip(program.lower, program.upper, strict=True))
    if not all(
        (lower is None or lower <= x) and (upper is None or x <= upper)
        for x, (lower, upper) in zip(values, sides, strict=True)
    ):
        return False
    if solution.status == "optimal":
        cost = dict(program.cost)
        return _dual_bound(program, solution, cost) == _scalar(cost, solution.point)
    rates = _with_activities(program, solution.ray)
    return _scalar(dict(program.cost), solution.ray) < 0 and all(
        (lower is None or rate >= 0) and (upper is None or rate <= 0)
        for rate, (lower, upper) in zip(rates, sides, strict=True)
    )


def _scalar(coefficients: dict[int, fmpq], point: tuple[fmpq, ...]) -> fmpq:
    return sparse_dot(coefficients, nonzeros(point))


def _with_activities(program: Program, point: tuple[fmpq, ...]) -> list[fmpq]:
    return [*point, *dense(combine(program.columns, nonzeros(point)), len(program.rows))]


def _dual_bound(program: Program, solution: LpSolution, cost: dict[int, fmpq]) -> fmpq | None:
    """The lower bound on ``cost`` that the multipliers prove, if they prove one."""
    from_rows = combine(program.rows, nonzeros(solution.duals))
    for j, rate in enumerate(solution.reduced_costs):
        if from_rows.get(j, ZERO) != cost.get(j, ZERO) - rate:
            return None
    bound = ZERO
    for j, multiplier in nonzeros(solution.reduced_costs + solution.duals).items():
        side = program.lower[j] if multiplier > ZERO else program.upper[j]
        if side is None:
            return None
        if side:
            bound += multiplier * side
    return bound
