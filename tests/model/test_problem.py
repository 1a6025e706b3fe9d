import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy
from flint import fmpq_mat

import raycoord_exact as rx

ROWS = [[1, 0], [2, 3]]


@pytest.mark.parametrize(
    "matrix",
    [
        np.array(ROWS, dtype=float),
        scipy.sparse.csc_array(ROWS),
        scipy.sparse.coo_array(([1, 1, 1, 3], ([0, 1, 1, 1], [0, 0, 0, 1]))),
        sympy.Matrix(ROWS),
        fmpq_mat(ROWS),
        [{0: 1, 1: 0}, {1: "3", 0: Fraction(2)}],
    ],
    ids=["numpy", "sparse", "repeated", "sympy", "flint", "mappings"],
)
def test_every_kind_of_matrix_gives_the_same_problem(matrix):
    assert rx.Problem([1, 1], matrix, row_upper=4) == rx.Problem([1, 1], ROWS, row_upper=[4, 4])


def test_the_public_view_holds_fractions_and_names():
    problem = rx.Problem(
        [0.1, 2],
        [[1, "1/3"]],
        row_lower=[-np.inf],
        row_upper=[5],
        lower=[None, 1],
        upper=[1e30, sympy.oo],
        integer=np.array([0, 1]),
        variable_names=["a", "b"],
    )
    assert problem.variables == (("a", Fraction(1, 10), None, None, False), ("b", 2, 1, None, True))
    assert problem.rows == (("c1", {"a": 1, "b": Fraction(1, 3)}, None, 5),)


def test_a_problem_is_immutable_hashable_and_picklable():
    problem = rx.Problem([1, 2], ROWS, row_lower=1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.name = "other"
    assert problem.rows
    assert {pickle.loads(pickle.dumps(problem))} == {problem}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": [1, np.nan]}, r"c\[1\]: nan is not a finite"),
        ({"c": 3}, "c must be a list"),
        ({"A": [[1, 2, 3]], "row_upper": 1}, r"A\[0\] has 3 entries but there are 2"),
        ({"A": [1, 2], "row_upper": 1}, "not a row"),
        ({"A": [[1, None]], "row_upper": 1}, r"A\[0\]\[1\]"),
        ({"A": [{2: 1}], "row_upper": 1}, "columns are 0 to 1"),
        ({"A": ROWS}, "give row_lower, row_upper"),
        ({"A": ROWS, "row_upper": [1]}, "row_upper has 1 entries but needs 2"),
        ({"lower": [0, np.inf]}, r"lower\[1\] is inf"),
        ({"upper": np.nan}, "upper: nan"),
        ({"integer": [0, 2]}, r"integer\[1\] is 2"),
        ({"variable_names": ["x", "x"]}, "repeats the name 'x'"),
        ({"floats": "exact"}, "decimal, binary"),
    ],
)
def test_bad_input_names_the_cause_and_the_place(arguments, message):
    with pytest.raises(rx.InputError, match=message):
        rx.Problem(**{"c": [1, 1], **arguments})
