"""The bisector is equally far from every boundary; the naive ray is not.

Statement. The point ``O + t d`` is ``t r_k / |a_k|`` away from boundary ``k``. On the bisector that
is ``t`` for every ``k``. On the naive ray the distances are equal only if all rows have the same
length, so it turns when a row is scaled, though the cone stays the same.

Argument. The foot of the perpendicular from ``x`` to ``a·x = b`` is ``x + a s / |a|^2``, where
``s = b - a·x``. So the distance is ``|s| / |a|``, and along the ray ``s_k = t r_k``.

Check. SymPy shows that no point of a boundary is nearer than the foot. Z3 proves when each ray's
distances agree. On seeded bases SymPy drops the perpendiculars from the package's own rays.
"""

import pytest
import sympy

from proofs.support.algebra import generic, require_identity
from proofs.support.logic import Refuted, inner, prove, reals
from proofs.support.rule import RAY_RATES
from proofs.support.samples import bases, matrices, symbolic
from raycoord_exact.walking.ray import bisector_ray, naive_ray


def check_the_foot_is_nearest(size, factor=1):
    """For any ``v`` from ``x`` to the boundary, ``a·v = s``; then ``|a|^2 |v|^2 - s^2`` is a sum
    of squares (Lagrange), which vanishes when ``v`` is a multiple of ``a``."""
    row, way = generic("a", size), generic("v", size)
    squares = sum((row[i] * way[j] - row[j] * way[i]) ** 2 for i in range(size) for j in range(i))
    excess = row.dot(row) * way.dot(way) - factor * row.dot(way) ** 2
    require_identity(sympy.Matrix([excess]), sympy.Matrix([squares]))


def distances(size, ray):
    """What defines the ray on two rows, whether it is as far from both, and their lengths."""
    rows, rates = [reals("a", size), reals("b", size)], reals("r", 2)
    first, second = (inner(row, row) for row in rows)
    hypotheses = [first > 0, second > 0, *map(RAY_RATES[ray], rows, rates)]
    return hypotheses, rates[0] * rates[0] * second == rates[1] * rates[1] * first, first == second


def check_package(size, ray):
    for basis in bases(size):
        (matrix, _), direction = matrices(basis), symbolic(ray(basis))
        rows = [matrix.row(k) for k in range(size)]
        gaps = sympy.Matrix([-row.dot(direction) / row.norm() for row in rows])
        require_identity(gaps, sympy.ones(size, 1) * gaps[0])


@pytest.mark.parametrize("size", [2, 3, 4])
def test_the_distance_is_the_slack_over_the_length(size):
    check_the_foot_is_nearest(size)


@pytest.mark.parametrize("size", [2, 3])
def test_the_bisector_is_equidistant(size):
    hypotheses, equidistant, _ = distances(size, "bisector")
    prove(hypotheses, equidistant)


@pytest.mark.parametrize("size", [2, 3])
def test_the_naive_ray_is_equidistant_only_from_rows_of_one_length(size):
    hypotheses, equidistant, same_length = distances(size, "naive")
    prove(hypotheses, equidistant == same_length)


@pytest.mark.parametrize("size", [2, 3, 5])
def test_the_bisector_of_the_package_is_equidistant(size):
    check_package(size, bisector_ray)


def test_false_variant_the_naive_ray_is_equidistant():
    with pytest.raises(Refuted):
        prove(*distances(2, "naive")[:2])
    with pytest.raises(Refuted):
        check_package(2, naive_ray)


def test_false_variant_the_distance_is_twice_that():
    with pytest.raises(Refuted):
        check_the_foot_is_nearest(2, factor=4)
