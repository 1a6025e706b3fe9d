"""Asks HiGHS's MIP solver for good points. Each is rebuilt and checked exactly."""

from __future__ import annotations

import numpy as np
from flint import fmpq

from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.highs import FloatLp, FloatRows, doubles
from raycoord_exact.lp.program import Program
from raycoord_exact.model.data import ProblemData
from raycoord_exact.search.incumbent import Incumbent, complete_point

# Far outside this range HiGHS's MIP solver is of no help, and is known to loop.
_SMALLEST, _LARGEST = 1e-9, 1e10


def propose_with_highs(data: ProblemData, incumbent: Incumbent, nodes: int, budget: Budget) -> bool:
    """Run for at most ``nodes`` nodes. Returns whether a longer run might find more."""
    program = Program.of(data)
    rows = FloatRows.of(data.rows)
    cost = doubles(data.minimized_cost())
    lower, upper = doubles(program.lower, -np.inf), doubles(program.upper, np.inf)
    sizes = np.abs(np.concatenate([rows.value, cost, lower, upper]))
    if ((sizes > _LARGEST) & (sizes < np.inf)).any() or (np.abs(rows.value) < _SMALLEST).any():
        return False
    solver = FloatLp(cost, rows, lower, upper, budget, np.array(data.integer))
    solver.configure(mip_max_nodes=nodes, mip_rel_gap=1e-7, mip_pscost_minreliable=2)
    solver.configure(small_matrix_value=_SMALLEST, simplex_iteration_limit=2**31 - 1)
    if incumbent.point is not None:
        solver.suggest(doubles(incumbent.point))
    status = solver.run(share_of_time=0.5)
    values = [fmpq(round(x)) for x in solver.values().tolist()]
    # The point is worth having even if time has run out, so completing it gets a grace.
    grace = budget if budget.seconds_left() > 2 else Budget(seconds=2)
    if point := complete_point(program, data.integer, values, grace):
        incumbent.offer(point)
    return status == "unknown"
