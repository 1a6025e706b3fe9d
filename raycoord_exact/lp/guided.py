"""Lets HiGHS propose a basis, confirms it exactly, and repairs it when it is wrong."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO, binary_exponent
from raycoord_exact.arithmetic.sparse import Vector, dense, nonzeros, sparse_dot
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.highs import FloatLp, FloatRows, FloatStatus, doubles
from raycoord_exact.lp.program import Program, columns_of
from raycoord_exact.lp.simplex import Simplex
from raycoord_exact.lp.solution import LpSolution
from raycoord_exact.model.data import Side
from raycoord_exact.model.result import BasisStatus

_REFINEMENTS = 6
# From this size an interior point with crossover reaches a basis sooner than the simplex method:
# 2 to 4 times on Netlib's greenbeb, pilot, pilot87 and dfl001.
_INTERIOR_ROWS = 800
_INTERIOR_ENTRIES = 10_000


def solve_guided(program: Program, budget: Budget) -> LpSolution:
    """Solve exactly, with HiGHS doing the pivoting wherever it is right.

    HiGHS ends with a useful basis only when it finds an optimum. So any other claim is turned
    into LPs that always have one: least violation, then the best direction in a box.
    """
    status, basis = _propose(program, budget)
    if status == "optimal":
        return _repair(program, basis, budget)
    elastic = _solve_bounded(_elastic(program), budget)
    if any(elastic.point[program.width :]):
        return LpSolution("infeasible", (), elastic.duals, elastic.reduced_costs[: program.width])
    ray = _solve_bounded(_directions(program), budget).point
    if sparse_dot(program.cost, nonzeros(ray)) < 0:
        return LpSolution("unbounded", elastic.point[: program.width], ray=ray)
    rows_from = len(elastic.point)
    return _repair(program, elastic.basis[: program.width] + elastic.basis[rows_from:], budget)


def _solve_bounded(program: Program, budget: Budget) -> LpSolution:
    return _repair(program, _propose(program, budget)[1], budget)


def _propose(program: Program, budget: Budget) -> tuple[FloatStatus, list[BasisStatus] | None]:
    lp = FloatLp(
        doubles(dense(program.cost, program.width)),
        FloatRows.of(program.rows),
        doubles(program.lower, -np.inf),
        doubles(program.upper, np.inf),
        budget,
    )
    lp.configure(primal_feasibility_tolerance=1e-9, dual_feasibility_tolerance=1e-9)
    if len(program.rows) >= _INTERIOR_ROWS and sum(map(len, program.rows)) >= _INTERIOR_ENTRIES:
        lp.configure(solver="ipx")
    return lp.run(), lp.basis()


def _repair(program: Program, basis: Sequence[BasisStatus] | None, budget: Budget) -> LpSolution:
    """Magnify the basis's exact errors until HiGHS can see them; pivot exactly for the rest."""
    simplex = Simplex(program, budget, basis)
    primal_zoom = dual_zoom = ONE
    for _ in range(_REFINEMENTS):
        primal_errors, dual_errors = simplex.primal_errors(), simplex.dual_errors()
        if not primal_errors and not dual_errors:
            break
        primal_zoom, dual_zoom = _zoom(primal_errors, primal_zoom), _zoom(dual_errors, dual_zoom)
        lp = _magnified(program, simplex, primal_zoom, dual_zoom, budget)
        status, proposal = lp.run(), lp.basis()
        if proposal is None:
            break
        simplex = Simplex(program, budget, proposal[: lp.width])
        if status != "optimal":
            break
    return simplex.solve()


def _zoom(errors: Vector, previous: fmpq) -> fmpq:
    """A power of two that brings the largest error near 1, and is never below the last one."""
    if not errors:
        return max(previous, fmpq(1024))
    worst = max(map(abs, errors.values()))
    return max(previous, fmpq(2) ** -binary_exponent(worst))


def _magnified(
    program: Program, simplex: Simplex, primal_zoom: fmpq, dual_zoom: fmpq, budget: Budget
) -> FloatLp:
    """The same LP seen from the current solution, with row activities as columns."""

    def distances(bounds: Sequence[Side]) -> list[Side]:
        pairs = zip(bounds, simplex.values, strict=True)
        return [None if bound is None else (bound - x) * primal_zoom for bound, x in pairs]

    height = len(program.rows)
    rates = dense(simplex.reduced, len(simplex.values))
    lp = FloatLp(
        np.clip(doubles([rate * dual_zoom for rate in rates]), -1e9, 1e9),
        FloatRows.of([{**row, program.width + i: -ONE} for i, row in enumerate(program.rows)]),
        np.append(np.maximum(doubles(distances(program.lower), -np.inf), -1e30), np.zeros(height)),
        np.append(np.minimum(doubles(distances(program.upper), np.inf), 1e30), np.zeros(height)),
        budget,
    )
    fixed_rows: list[BasisStatus] = ["lower"] * height
    lp.set_basis([*simplex.statuses(), *fixed_rows])
    return lp


def _elastic(program: Program) -> Program:
    """Minimise the rows' total violation. A positive optimum's duals are a Farkas proof."""
    width = count = program.width
    rows = [dict(row) for row in program.rows]
    for i, row in enumerate(rows):
        for side, sign in ((program.lower[width + i], ONE), (program.upper[width + i], -ONE)):
            if side is not None:
                row[count] = sign
                count += 1
    added = count - width
    return Program(
        count,
        rows,
        columns_of(rows, count),
        dict.fromkeys(range(width, count), ONE),
        [*program.lower[:width], *[ZERO] * added, *program.lower[width:]],
        [*program.upper[:width], *[None] * added, *program.upper[width:]],
    )


def _directions(program: Program) -> Program:
    """The recession cone inside the unit box. A negative optimum is a ray."""

    def sides(bounds: Sequence[Side], reach: fmpq) -> list[Side]:
        return [
            ZERO if bound is not None else reach if j < program.width else None
            for j, bound in enumerate(bounds)
        ]

    return replace(program, lower=sides(program.lower, -ONE), upper=sides(program.upper, ONE))
