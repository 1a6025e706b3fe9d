"""The two transforms are inverse.

Statement. For a regular ``M``, ``L(x) = b - M x`` and ``K(s) = M^-1 (b - s)`` satisfy
``K(L(x)) = x`` and ``L(K(s)) = s`` for all ``x`` and ``s``.

Argument. ``K(L(x)) = M^-1 (b - b + M x) = x`` and ``L(K(s)) = b - (b - s) = s``.

Check. SymPy expands both identities, times ``det M``, with a symbol for every entry. On seeded
bases, ``Basis.to_slacks`` and ``Basis.from_slacks`` equal the formulas at the origin and the unit
vectors, which determine an affine map, and undo each other at a point with square roots.
"""

import pytest
from flint import fmpq

from proofs.support.algebra import cleared_inverse, generic, require_identity
from proofs.support.logic import Refuted, require
from proofs.support.samples import bases, matrices, symbolic
from raycoord_exact.arithmetic.surds import square_roots
from raycoord_exact.walking.basis import Basis


def check_identities(size, inverting=cleared_inverse):
    matrix, limits, vector = generic("m", size, size), generic("b", size), generic("v", size)
    adjugate, determinant = inverting(matrix)
    require_identity(adjugate * (limits - (limits - matrix * vector)), determinant * vector)
    there = adjugate * (limits - vector)
    require_identity(determinant * limits - matrix * there, determinant * vector)


def check_package(size, from_slacks=Basis.from_slacks):
    corners = [[int(j == k) for j in range(size)] for k in range(-1, size)]
    roots = square_roots(fmpq(k + 2) for k in range(size))
    for basis in bases(size):
        matrix, limits = matrices(basis)
        for corner in corners:
            require_identity(symbolic(basis.to_slacks(corner)), limits - matrix * symbolic(corner))
            solved = symbolic(from_slacks(basis, corner))
            require_identity(matrix * solved, limits - symbolic(corner))
        require(from_slacks(basis, basis.to_slacks(roots)) == roots, "K(L(x)) = x")
        require(basis.to_slacks(from_slacks(basis, roots)) == roots, "L(K(s)) = s")


@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_formulas_are_inverse(size):
    check_identities(size)


@pytest.mark.parametrize("size", [2, 3, 5])
def test_the_package_computes_the_formulas(size):
    check_package(size)


def test_the_samples_have_rows_and_bounds_in_one_basis():
    assert any(len({space.kind for space in basis.half_spaces}) == 2 for basis in bases(5))


def test_false_variant_the_inverse_of_the_transpose():
    with pytest.raises(Refuted):
        check_identities(2, lambda matrix: cleared_inverse(matrix.T))


def test_false_variant_the_slacks_are_added():
    with pytest.raises(Refuted):
        check_package(2, lambda basis, slacks: basis.from_slacks([-s for s in slacks]))
