from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from raycoord_exact import InputError
from raycoord_exact.arithmetic.surds import real_to_text
from raycoord_exact.lp.solving import solve_lp
from raycoord_exact.walking.basis import find_basis
from raycoord_exact.walking.halfspaces import half_spaces
from raycoord_exact.walking.order import Turn, axis_order, turns_from
from raycoord_exact.walking.ray import bisector_ray, cube_ray, naive_ray
from raycoord_exact.walking.start import start_point
from raycoord_exact.walking.step import make_step, round_coordinate
from tests.walking.models import cone, cones, example

RATIONALS = st.lists(st.fractions(-50, 50, max_denominator=20), min_size=4, max_size=4)


def basis_of(problem):
    vertex = solve_lp(problem.data).point
    return find_basis(half_spaces(problem.data), vertex), vertex


def symbolic(values):
    return sympy.Matrix([sympy.sympify(real_to_text(value)) for value in values])


def test_half_spaces_come_in_model_order():
    problem = cone([1, 1], [[1, 2], [3, 4]], [5, 6], row_lower=[None, 6], lower=[0, None], upper=9)
    assert [(space.label(problem), space.limit) for space in half_spaces(problem.data)] == [
        ("c1 (upper side)", 5),
        ("c2 (lower side)", -6),
        ("c2 (upper side)", 6),
        ("x1 (lower bound)", 0),
        ("x1 (upper bound)", 9),
        ("x2 (upper bound)", 9),
    ]


@given(cones(), RATIONALS)
def test_the_transforms_invert_each_other(problem, values):
    basis, vertex = basis_of(problem)
    point = [fmpq(x.numerator, x.denominator) for x in values[: len(vertex)]]
    irrational = [x + d for x, d in zip(point, bisector_ray(basis), strict=True)]
    for vector in (point, irrational):
        assert basis.from_slacks(basis.to_slacks(vector)) == vector
        assert basis.to_slacks(basis.from_slacks(vector)) == vector
    assert not any(basis.to_slacks(vertex))


@given(cones())
def test_the_bisector_is_equally_far_from_every_boundary(problem):
    basis, vertex = basis_of(problem)
    point = symbolic(vertex) + symbolic(bisector_ray(basis))
    for row in problem.rows:
        normal = sympy.Matrix([row.coefficients.get(name, 0) for name in problem.variable_names])
        assert sympy.expand((row.upper - normal.dot(point)) / normal.norm()) == 1


def test_the_naive_and_cube_rays_raise_the_slacks_at_their_rates():
    basis, vertex = basis_of(example("narrow"))
    for ray, rates in ((naive_ray, [1, 1]), (cube_ray, [fmpq(11, 2), fmpq(11, 2)])):
        assert basis.to_slacks([x + d for x, d in zip(vertex, ray(basis), strict=True)]) == rates


@given(
    st.lists(st.lists(st.integers(-1, 1), min_size=4, max_size=4), max_size=6),
    st.lists(st.sampled_from([(0, None), (None, 0), (0, 0), (-1, 1)]), min_size=4, max_size=4),
)
def test_the_basis_keeps_each_tight_half_space_that_raises_the_rank(rows, bounds):
    lower, upper = zip(*bounds, strict=True)
    problem = cone([1] * 4, [*rows, [0] * 4], 0, lower=list(lower), upper=list(upper))
    spaces = half_spaces(problem.data)
    tight, kept = [space for space in spaces if space.limit == 0], []
    for space in tight:
        matrix = fmpq_mat([[s.normal.get(j, 0) for j in range(4)] for s in [*kept, space]])
        kept += [space] * (matrix.rank() > len(kept))
    if len(kept) < 4:
        with pytest.raises(InputError, match="not a vertex"):
            find_basis(spaces, [0] * 4)
        return
    basis = find_basis(spaces, [0] * 4)
    assert list(basis.half_spaces) == kept
    assert basis.degenerate
    assert basis.to_slacks(basis.from_slacks([1, 2, 3, 4])) == [1, 2, 3, 4]
    duals = basis.multipliers([fmpq(k) for k in (5, 6, 7, 8)])
    assert [sum(duals[k] * a for k, a in column.items()) for column in basis.columns] == [
        5,
        6,
        7,
        8,
    ]


def test_the_start_is_the_best_crossing_and_may_lie_behind_the_ray():
    problem = example("never-converges")
    basis, vertex = basis_of(problem)
    behind = start_point(problem.data, vertex, bisector_ray(basis))
    ahead = start_point(problem.data, vertex, bisector_ray(basis), ahead=True)
    assert (behind.axis, behind.point[0], ahead.axis, ahead.point[1]) == (0, 6, 1, 6)
    assert all(slack < 0 for slack in basis.to_slacks(behind.point))
    assert all(slack > 0 for slack in basis.to_slacks(ahead.point))


@pytest.mark.parametrize(("maximize", "expected"), [(True, 0), (False, 1)])
def test_minimising_takes_the_planes_above_and_ties_go_to_the_lower_axis(maximize, expected):
    data = cone([0, 0], None, None, maximize=maximize).data
    start = start_point(data, [fmpq(1, 2)] * 2, [fmpq(1)] * 2)
    assert start == ([expected] * 2, 0)


def test_axes_take_turns_by_falling_speed():
    order = axis_order([fmpq(1), fmpq(-3), fmpq(0), fmpq(3), fmpq(9)], range(4))
    assert order == [(1, False), (3, True), (0, True), (2, False)]
    turns = turns_from(order, [fmpq(1, 2), fmpq(0), fmpq(1, 2), fmpq(0)])
    assert [turn.axis for turn in turns] == [0, 2, 1, 3]


@pytest.mark.parametrize(("value", "down", "up"), [("-3/2", -2, -1), ("4", 3, 5), ("1/9", 0, 1)])
def test_rounding_moves_an_integer_by_one(value, down, up):
    assert [round_coordinate(fmpq(value), heading) for heading in (False, True)] == [down, up]


def test_a_step_returns_to_the_boundary():
    basis, _ = basis_of(example("narrow"))
    assert make_step(basis, [Fraction(25, 4), 5], Turn(1, up=False)) == [fmpq(25, 4), fmpq(49, 10)]
    assert make_step(basis, ["111/20", "4.06"], Turn(0, up=False)) == [5, fmpq(203, 50)]


def test_a_step_parallel_to_the_worst_boundary_has_no_landing():
    basis, _ = basis_of(cone([1, 1], [[2, 0], [0, 2]], [1, 1]))
    assert make_step(basis, [5, 0], Turn(1, up=False)) is None
