"""Unimodular changes of integer variables: LLL reduction and the Hermite form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

Matrix = list[list[int]]


def reducing_transform(vectors: Sequence[Sequence[int]]) -> Matrix:
    """The unimodular ``T`` whose rows combine ``vectors`` into an LLL-reduced basis.

    Dependent vectors are allowed: the combinations that vanish come first.
    """
    if not vectors:
        return []
    size = len(vectors)
    basis: Any = fmpz_mat([list(vector) for vector in vectors])
    if basis.rank() == size:
        return _plain(basis.lll(transform=True)[1])
    # A faint copy of the identity makes the vectors independent and barely moves the rest.
    weight = 1 << (size + max(abs(int(a)) for a in [*basis.entries(), 1]).bit_length() * size)
    return reducing_transform(
        [
            [a * weight for a in vector] + [int(i == k) for k in range(size)]
            for i, vector in enumerate(vectors)
        ]
    )


def multiply(left: Matrix, right: Matrix) -> Matrix:
    """The matrix product."""
    return _plain(fmpz_mat(left) * fmpz_mat(right))


def unimodular_inverse(matrix: Matrix) -> Matrix:
    """The integer inverse. Raises ``ArithmeticError`` if the matrix is not unimodular."""
    exact: Any = fmpq_mat(matrix)
    inverse, denominator = exact.inv().numer_denom()
    if denominator != 1:
        raise ArithmeticError("the change of variables is not unimodular")
    return _plain(inverse)


def kernel(rows: Sequence[Sequence[fmpq]], width: int) -> Matrix:
    """Integer vectors that form a basis of the rational space ``rows·x = 0``."""
    exact: Any = fmpq_mat(len(rows), width, [a for row in rows for a in row])
    vectors, nullity = exact.numer_denom()[0].nullspace()
    return _plain(vectors.transpose())[:nullity]


def split_lattice(directions: Matrix, size: int) -> tuple[Matrix, Matrix]:
    """A basis of Z^size in two parts: vectors that span ``directions`` over Q, and the rest.

    If ``W·directions'`` is in Hermite form, the rows of ``W`` past its rank vanish on the
    directions, so the first columns of the inverse of ``W`` span them.
    """
    columns: Any = fmpz_mat(size, len(directions), [d[i] for i in range(size) for d in directions])
    rank = columns.rank()
    if not rank:
        return [], [[int(i == k) for k in range(size)] for i in range(size)]
    inverse = unimodular_inverse(_plain(columns.hnf(transform=True)[1]))
    basis = [list(column) for column in zip(*inverse, strict=True)]
    return basis[:rank], basis[rank:]


def _plain(matrix: Any) -> Matrix:
    return [[int(entry) for entry in row] for row in matrix.tolist()]
