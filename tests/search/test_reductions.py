"""Each technique on its own: it does its job, and it cuts off no integer point."""

import itertools
import random

import numpy as np
from flint import fmpq

import raycoord_exact as rx
from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.solving import solve_program
from raycoord_exact.search.cuts.mir import Recipe, derive_cut
from raycoord_exact.search.cuts.rounds import add_cuts
from raycoord_exact.search.cuts.shortening import shorten
from raycoord_exact.search.cuts.view import View
from raycoord_exact.search.formulation import formulate
from raycoord_exact.search.guided.relaxation import Relaxation
from raycoord_exact.search.incumbent import Incumbent
from raycoord_exact.search.lattice.recession import activity, find_recession
from raycoord_exact.search.presolve.rounds import presolve
from raycoord_exact.search.proving.certificates import ModelFacts
from raycoord_exact.search.root import reduce
from tests.search.models import knapsacks, lot_sizing


def formulation_of(problem):
    return formulate(ModelFacts(problem.data))


def lp_bound(formulation):
    point = solve_program(formulation.program(), "rational", Budget()).point
    return sum(c * point[j] for j, c in formulation.cost.items())


def test_any_recipe_gives_a_valid_cut():
    chance, cuts = random.Random(5), 0
    problem = knapsacks(1, size=6)
    points = [[fmpq(x) for x in point] for point in itertools.product((0, 1), repeat=6)]
    feasible = [point for point in points if problem.data.is_feasible(point)]
    view = View(Relaxation(formulation_of(problem), Budget()), np.zeros(6))
    for _ in range(300):
        multipliers = {i: chance.randint(-(10**9), 10**9) for i in range(3)}
        from_upper = {k for k in range(9) if k >= 6 or chance.random() < 0.5}
        cut = derive_cut(view, Recipe(multipliers, chance.randint(10**9, 10**11), from_upper))
        for row in filter(None, (cut, cut and shorten(view, cut))):
            cuts += 1
            assert all(activity(row, point) >= row.lower.side for point in feasible)
    assert cuts > 400


def test_cuts_close_most_of_a_fixed_charge_gap():
    problem = lot_sizing(2, periods=8)
    plain, best = formulation_of(problem), rx.solve(problem).objective - problem.constant
    best = fmpq(best.numerator, best.denominator)
    cut = add_cuts(plain, best, Budget())
    assert 0 <= best - lp_bound(cut) < (best - lp_bound(plain)) / 5


def test_presolve_finds_the_least_big_m():
    problem = rx.Problem([-1, 1], [[1, -(10**9)]], row_upper=0, upper=[7, 1], integer=[0, 1])
    [row] = presolve(formulation_of(problem), Budget()).rows
    assert (row.coefficients, row.upper.side) == ({0: 1, 1: -7}, 0)


def test_presolve_removes_what_propagation_fixes():
    problem = rx.Problem([1, 1, 1], [[5, 1, 1]], row_lower=6, upper=1, integer=True)
    reduced = presolve(formulation_of(problem), Budget())
    assert reduced.fixed_cost.side == 1
    assert list(reduced.lift([fmpq(0), fmpq(1)])) == [1, 0, 1]


def test_a_good_incumbent_fixes_variables():
    problem = rx.Problem(
        [-90, -10, -9, -8, -1], [[5, 4, 4, 4, 9]], row_upper=11, upper=1, integer=True
    )
    incumbent = Incumbent(problem.data, None)
    incumbent.offer([fmpq(int(x)) for x in rx.solve(problem).x])
    reduced = reduce(formulation_of(problem), incumbent, Budget())
    assert reduced.exclusions
    assert len(reduced.integer) < 5
    assert all(incumbent.is_closed_by(other) for _, other in reduced.exclusions)


def test_an_incumbent_must_be_feasible():
    incumbent = Incumbent(rx.Problem([1], lower=1, integer=True).data, None)
    for value in (fmpq(3), fmpq(3, 2), fmpq(0), fmpq(4)):
        incumbent.offer([value])
    assert incumbent.point == [3]


def test_recession_tells_loose_constraints_from_kept_ones():
    problem = rx.Problem([1, -1], [[3, -3], [1, 1]], row_lower=[1, 100], lower=None, integer=True)
    recession = find_recession(formulation_of(problem), "rational", Budget())
    assert [row.coefficients for row in recession.loose] == [{0: 1, 1: 1}]
    assert problem.data.is_feasible(recession.restore([fmpq(1), fmpq(0)]))
