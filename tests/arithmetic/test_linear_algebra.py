import random

import pytest
from flint import fmpq, fmpq_mat, fmpz_mat

from raycoord_exact.arithmetic import factorization, lattice
from raycoord_exact.arithmetic.factorization import Factorization, SingularError
from raycoord_exact.arithmetic.sparse import combine, dense, sparse_dot, transpose


def random_columns(chance, size, density):
    return [
        {
            i: fmpq(chance.choice([-3, -1, 1, 2, 7]), chance.randint(1, 4))
            for i in range(size)
            if chance.random() < density
        }
        for _ in range(size)
    ]


@pytest.mark.parametrize("fill_limit", [0, 400])
def test_factors_solve_both_systems_or_say_how_to_mend_the_matrix(fill_limit, monkeypatch):
    monkeypatch.setattr(factorization, "_FILL_LIMIT", fill_limit)
    chance, singular = random.Random(1), 0
    for _ in range(150):
        size = chance.randint(1, 9)
        columns = random_columns(chance, size, chance.choice([0.3, 0.9]))
        try:
            factors = Factorization(columns)
        except SingularError as error:
            singular += 1
            rank = fmpq_mat([dense(column, size) for column in columns]).rank()
            assert len(error.columns) == size - rank
            for column, row in zip(error.columns, error.rows, strict=True):
                columns[column] = {row: fmpq(1)}
            factors = Factorization(columns)
        side = random_columns(chance, size, 0.6)[0]
        assert combine(columns, factors.solve(side)) == side
        assert combine(transpose(columns, size), factors.solve_transposed(side)) == side
    assert 10 < singular < 140


def test_long_weights_combine_to_the_same_sum():
    columns = random_columns(random.Random(2), 12, 0.5)
    weights = {k: fmpq(k + 1, 3**200 + k) for k in range(12)}
    expected = [sum(w * columns[k].get(i, 0) for k, w in weights.items()) for i in range(12)]
    assert dense(combine(columns, weights), 12) == expected
    assert [sparse_dot(row, weights) for row in transpose(columns, 12)] == expected


def test_reduction_is_unimodular_and_finds_the_short_vector():
    vectors = [[1000001, 1000000], [1000000, 999999]]
    transform = lattice.reducing_transform(vectors)
    assert abs(fmpz_mat(transform).det()) == 1
    assert max(abs(a) for row in lattice.multiply(transform, vectors) for a in row) == 1


def test_dependent_vectors_give_their_relation_first():
    vectors = [[6], [10], [15]]
    assert lattice.multiply(lattice.reducing_transform(vectors), vectors)[:2] == [[0], [0]]


def test_a_lattice_splits_along_a_direction():
    along, rest = lattice.split_lattice([[6, 4, 0]], 3)
    assert along in ([[3, 2, 0]], [[-3, -2, 0]])
    assert abs(fmpz_mat(along + rest).det()) == 1


def test_a_matrix_that_is_not_unimodular_has_no_integer_inverse():
    with pytest.raises(ArithmeticError):
        lattice.unimodular_inverse([[2, 0], [0, 1]])
