"""Both of the paper's rays point into the cone.

Statement. For ``d = -M^-1 r`` with ``r > 0``, the point ``O + t d`` is strictly inside the cone
if ``t > 0``, and outside every one of its half-spaces if ``t < 0``. The naive ray has ``r_k = 1``
and the bisector ``r_k = |a_k|``, where ``a_k`` is row ``k`` of ``M``; both are positive.

Argument. ``L(O) = 0``, so ``L(O + t d) = -t M d = t r``. A row of a regular matrix is not zero,
so its length is positive.

Check. SymPy expands ``L(O + t d) = t r``. Z3 proves the signs from the equations that define each
ray. On seeded bases, ``naive_ray`` and ``bisector_ray`` satisfy those equations exactly.
"""

import pytest
import sympy
import z3

from proofs.support.algebra import cleared_inverse, generic, require_identity
from proofs.support.logic import Refuted, inner, prove, reals
from proofs.support.rule import RAY_RATES
from proofs.support.samples import bases, matrices, symbolic
from raycoord_exact.walking.ray import bisector_ray, naive_ray


def check_slacks_along_the_ray(size, heading=-1):
    matrix, vertex, rates = generic("m", size, size), generic("o", size), generic("r", size)
    (adjugate, determinant), t = cleared_inverse(matrix), sympy.Symbol("t")
    point = determinant * vertex + t * heading * adjugate * rates
    require_identity(determinant * matrix * vertex - matrix * point, determinant * t * rates)


def check_signs(size, rate_of):
    row, (rate, t) = reals("a", size), reals("v", 2)
    slack = t * rate
    signs = z3.And(z3.Implies(t > 0, slack > 0), z3.Implies(t < 0, slack < 0))
    prove([inner(row, row) != 0, rate_of(row, rate)], signs)


def check_package(size, ray, rate_of):
    for basis in bases(size):
        matrix, _ = matrices(basis)
        rates = sympy.Matrix([rate_of(matrix.row(k)) for k in range(size)])
        require_identity(-matrix * symbolic(ray(basis)), rates)


@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_slacks_grow_at_the_rates(size):
    check_slacks_along_the_ray(size)


@pytest.mark.parametrize("ray", RAY_RATES)
@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_the_ray_is_inside_ahead_and_outside_behind(size, ray):
    check_signs(size, RAY_RATES[ray])


@pytest.mark.parametrize("size", [2, 3, 5])
def test_the_package_computes_the_rays(size):
    check_package(size, naive_ray, lambda row: 1)
    check_package(size, bisector_ray, lambda row: row.norm())


def test_false_variant_the_direction_without_its_minus_sign():
    with pytest.raises(Refuted):
        check_slacks_along_the_ray(2, heading=1)
    with pytest.raises(Refuted):
        check_package(2, lambda basis: [-d for d in naive_ray(basis)], lambda row: 1)


def test_false_variant_the_rate_is_the_sum_of_the_row():
    with pytest.raises(Refuted):
        check_signs(2, lambda row, rate: rate == sum(row))
