"""Asks HiGHS's MIP solver for good points. Each is rebuilt and checked exactly."""

from __future__ import annotations

import numpy as np
from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.highs import Doubles, FloatLp, doubles
from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.guided.relaxation import Relaxation, suits_floats
from raycoord_exact.search.incumbent import Incumbent, complete_point

# Past this magnitude, or its inverse, HiGHS's MIP solver is of no help.
_LARGEST = 1e9
# HiGHS is to find points, not to prove anything. On MIPLIB 3 these settings find points as good
# as its defaults do, in about a third of the time.
_LIGHT: dict[str, bool | int | float] = {
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pool_soft_limit": 1,
    "mip_pscost_minreliable": 0,
    "mip_rel_gap": 1e-7,
}
_CORE = 500
_GRACE_SECONDS = 2.0


def propose_with_highs(
    formulation: Formulation, incumbent: Incumbent, nodes: int, first: bool, budget: Budget
) -> bool:
    """Run for at most ``nodes`` nodes. Returns whether a longer run might find more.

    The ``first`` run on a wide model looks only at its core.
    """
    if not suits_floats(formulation):
        return False
    relaxation = Relaxation(formulation, budget)
    lower, upper = relaxation.lower.near, relaxation.upper.near
    sizes = np.abs(np.concatenate([relaxation.entry_near, relaxation.cost, lower, upper]))
    if ((sizes > _LARGEST) & (sizes < np.inf)).any():
        return False
    core_only = first and len(relaxation.integers) > 2 * _CORE
    if core_only and relaxation.lp.run() == "optimal":
        lower, upper = _core_bounds(relaxation)
    integer = np.array(formulation.integer)
    solver = FloatLp(relaxation.cost, relaxation.float_rows, lower, upper, budget, integer)
    solver.configure(mip_max_nodes=nodes, small_matrix_value=1 / _LARGEST, **_LIGHT)
    if (best := incumbent.point) is not None:
        start = [sum((a * best[j] for j, a in m.items()), ZERO) for m in formulation.meaning]
        if relaxation.looks_feasible(doubles(start)):
            solver.suggest(doubles(start))
    status = solver.run(share_of_time=0.5)
    values = [fmpq(round(x)) for x in solver.values().tolist()]
    # The point is worth having even if time has run out.
    grace = budget if budget.seconds_left() > _GRACE_SECONDS else Budget(_GRACE_SECONDS)
    if point := complete_point(formulation.program(), formulation.integer, values, grace):
        incumbent.offer(formulation.lift(point))
    return core_only or status == "unknown"


def _core_bounds(relaxation: Relaxation) -> tuple[Doubles, Doubles]:
    """Bounds that fix all integer variables but those with the smallest reduced costs."""
    lower, upper = relaxation.lower.near.copy(), relaxation.upper.near.copy()
    rates = np.abs(relaxation.reduced_costs(relaxation.lp.duals()))[relaxation.integers]
    fixed = relaxation.integers[rates > max(np.sort(rates)[_CORE], 1e-6)]
    lower[fixed] = upper[fixed] = np.rint(relaxation.lp.values()[fixed])
    return lower, upper
