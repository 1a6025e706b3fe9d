"""Families for the walk: maximise over ``A x <= b`` with free integer variables.

The first ``n`` rows always form a cone whose apex is the relaxation's only optimum.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from flint import fmpq, fmpq_mat

from raycoord_exact.model.problem import Problem

Matrix = list[list[fmpq]]


def cones(random: Random, n: int) -> Problem:
    """Entries in -9..9, sides in -30..30, the objective a positive combination of the rows."""
    return _problem(random, _basis(random, n), _vector(random, n, 30))


def narrow_cones(random: Random, n: int) -> Problem:
    """The last boundary is almost the first one turned round, so the cone is a thin wedge."""
    while True:
        rows, stretch = _basis(random, n), random.choice((3, 10, 30, 100))
        rows[-1] = [random.randint(-2, 2) - stretch * a for a in rows[0]]
        if fmpq_mat(rows).det():
            return _problem(random, rows, _vector(random, n, 30))


def extra_constraints(random: Random, n: int) -> Problem:
    """Up to three more rows pass near the apex without touching it."""
    rows, sides = _basis(random, n), _vector(random, n, 30)
    apex = _solve(rows, sides)
    for _ in range(random.randint(1, 3)):
        rows.append(_nonzero_vector(random, n))
        sides.append(fmpq(_times(rows[-1], apex).floor() + random.randint(1, 12)))
    return _problem(random, rows, sides)


def across_axis(random: Random, n: int) -> Problem:
    """The naive ray climbs fastest along one axis, whose rounding plane is thus behind it."""
    rows = _basis(random, n)
    ray = _solve(rows, [fmpq(-1)] * n)
    steepest = max(range(n), key=lambda j: abs(ray[j]))
    signs = [1 if (ray[j] > 0) == (j == steepest) else -1 for j in range(n)]
    rows = [[a * sign for a, sign in zip(row, signs, strict=True)] for row in rows]
    return _problem(random, rows, _vector(random, n, 30))


def degenerate_vertex(random: Random, n: int) -> Problem:
    """One or two more rows pass through the apex."""
    rows, denominator = _basis(random, n), random.choice((2, 4, 5, 10))
    rows += [_nonzero_vector(random, n) for _ in range(random.randint(1, 2))]
    apex = [value / denominator for value in _vector(random, n, 40)]
    return _problem(random, rows, [_times(row, apex) for row in rows])


def near_integer_vertex(random: Random, n: int) -> Problem:
    """The apex misses an integer point by 1e-7 to 1e-13, on both sides of the paper's 1e-10."""
    rows, scale = _basis(random, n), fmpq(10) ** -random.randint(7, 13)
    apex = [random.randint(-9, 9) + scale * shift for shift in _nonzero_vector(random, n)]
    return _problem(random, rows, [_times(row, apex) for row in rows])


def large_coefficients(random: Random, n: int) -> Problem:
    """Entries of up to nine digits, and an apex far from the origin."""
    size = 10 ** random.randint(3, 9)
    sides = _vector(random, n, size * 10 ** random.randint(1, 6))
    return _problem(random, _basis(random, n, size), sides)


def badly_scaled(random: Random, n: int) -> Problem:
    """An ordinary cone with each row multiplied by a power of ten from 1e-6 to 1e6."""
    scales = [fmpq(10) ** random.randint(-6, 6) for _ in range(n)]
    rows, sides = _basis(random, n), _vector(random, n, 30)
    cost = _positive_combination(random, rows)
    rows = [[a * scale for a in row] for row, scale in zip(rows, scales, strict=True)]
    return _maximize(cost, rows, [b * scale for b, scale in zip(sides, scales, strict=True)])


def _problem(random: Random, rows: Matrix, sides: Sequence[fmpq]) -> Problem:
    return _maximize(_positive_combination(random, rows[: len(rows[0])]), rows, sides)


def _maximize(cost: Sequence[fmpq], rows: Matrix, sides: Sequence[fmpq]) -> Problem:
    return Problem(cost, rows, row_upper=sides, lower=None, integer=True, maximize=True)


def _positive_combination(random: Random, rows: Matrix) -> list[fmpq]:
    weights = [fmpq(random.randint(1, 5)) for _ in rows]
    return [_times(column, weights) for column in zip(*rows, strict=True)]


def _basis(random: Random, n: int, size: int = 9) -> Matrix:
    """A non-singular matrix; most draws are one."""
    while True:
        rows = [_vector(random, n, size) for _ in range(n)]
        if fmpq_mat(rows).det():
            return rows


def _vector(random: Random, n: int, size: int) -> list[fmpq]:
    return [fmpq(random.randint(-size, size)) for _ in range(n)]


def _nonzero_vector(random: Random, n: int) -> list[fmpq]:
    while not any(vector := _vector(random, n, 9)):
        pass
    return vector


def _solve(rows: Matrix, sides: Sequence[fmpq]) -> list[fmpq]:
    return list(fmpq_mat(rows).solve(fmpq_mat([[side] for side in sides])).entries())


def _times(row: Sequence[fmpq], point: Sequence[fmpq]) -> fmpq:
    return sum((a * x for a, x in zip(row, point, strict=True)), fmpq(0))
