import random
from fractions import Fraction

import pytest
import sympy
from sympy import Eq, Rational, Symbol
from sympy.solvers.simplex import lpmax

from raycoord_exact import InputError, from_sympy, solve, to_sympy

x, y, z = sympy.symbols("x y z")
m, n = sympy.symbols("m n", integer=True)


@pytest.mark.parametrize("seed", range(10))
def test_the_optimum_is_lpmaxs(seed):
    draw = random.Random(seed).randint

    def form():
        return sum(Rational(draw(-9, 9), draw(1, 4)) * v for v in (x, y, z))

    objective = form() + 5
    constraints = [form() + draw(-3, 0) <= form() + 1 for _ in range(3)]
    constraints += [relation for v in (x, y, z) for relation in (v >= -4, v <= 6)]
    value, point = to_sympy(solve(from_sympy(objective, constraints, maximize=True)))
    assert value == lpmax(objective, constraints)[0] == objective.subs(point)
    assert all(constraint.subs(point) for constraint in constraints)


def test_relations_become_named_rows():
    constraints = {"mix": Eq(2 * (x + y), 0.1 * y + 3), "band": (x >= 1) & (x / 3 <= y)}
    problem = from_sympy(x - 0.25, constraints, integer=[y])
    assert problem.variables == (("x", 1, None, None, False), ("y", 0, None, None, True))
    assert problem.constant == Fraction(-1, 4)
    assert problem.rows == (
        ("mix", {"x": 2, "y": Fraction(19, 10)}, 3, 3),
        ("band", {"x": 1}, 1, None),
        ("band_2", {"x": Fraction(1, 3), "y": -1}, None, 0),
    )


def test_assumptions_are_bounds_and_come_back_on_the_symbols():
    p, q = Symbol("p", integer=True, positive=True), Symbol("q", nonpositive=True)
    result = solve(from_sympy(p - q, [p >= 0]))
    assert to_sympy(result, [p, q]) == (1, {p: 1, q: 0})
    assert solve(from_sympy(p, [p <= -1])).status == "infeasible"


def test_strict_relations_over_integers_are_tightened():
    rows = from_sympy(m, [2 * m + 4 * n < 6, m / 3 > Rational(1, 2)]).rows
    assert [row[2:] for row in rows] == [(None, 4), (Fraction(2, 3), None)]


def test_sums_and_matrices():
    v, i = sympy.IndexedBase("v"), Symbol("i", integer=True)
    total = sympy.Sum(i * v[i], (i, 1, 2))
    equations = Eq(
        sympy.Matrix([[1, 1], [1, -1]]) * sympy.Matrix([v[1], v[2]]), sympy.Matrix([1, 0])
    )
    half = Rational(1, 2)
    assert to_sympy(solve(from_sympy(total, equations)), [v[1], v[2]]) == (
        3 * half,
        {v[1]: half, v[2]: half},
    )


def test_a_long_float_keeps_its_digits():
    digits = "1.00000000000000000000000001"
    assert from_sympy(sympy.Float(digits) * x).variables[0].cost == Fraction(digits)


def test_numbers_and_containers():
    assert to_sympy((Fraction(1, 3), None)) == [Rational(1, 3), None]
    assert to_sympy(Fraction(1, 7**6000)).q == 7**6000


@pytest.mark.parametrize(
    ("objective", "constraints", "message"),
    [
        (x * y, [], r"the objective has x\*y"),
        (x, [x >= 0, abs(x) <= 1], r"constraints\[1\] has Abs\(x\)"),
        (sympy.sqrt(2) * x, [], "not a rational multiple"),
        (x, [x <= sympy.pi], "not rational"),
        (x, [x >= sympy.oo], "not rational"),
        (x, [x < 1], "strict"),
        (x, [x == 1], r"Eq\(a, b\)"),
        (x, [sympy.Ne(x, 1)], "use <=, >="),
        (x, [(x <= 0) | (x >= 1)], "use <=, >="),
        ("x + y", [], "not a SymPy expression"),
        (x <= 1, [], "not a scalar expression"),
        (x + Symbol("x", integer=True), [], "both named x"),
        (Symbol("p", positive=True), [], "nonnegative=True"),
        (Symbol("k", odd=True), [], "assumed odd"),
    ],
)
def test_refusals(objective, constraints, message):
    with pytest.raises(InputError, match=message):
        from_sympy(objective, constraints)


def test_an_infinite_side_is_no_bound():
    half_line = sympy.Interval(2, sympy.oo).as_relational(x)
    problem = from_sympy(x, [half_line, y + z >= -sympy.oo])
    assert problem.rows[-1][1:] == ({"y": 1, "z": 1}, None, None)
    assert solve(problem).objective == 2
