from dataclasses import replace
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import raycoord_exact as rx
from raycoord_exact.lp import simplex
from raycoord_exact.lp.program import Program
from raycoord_exact.lp.solving import proves_its_status, solve_lp
from tests.known import DATA, answers, assert_known_answer
from tests.lp.garbage import garbage_highs
from tests.search import oracles

ENGINES = pytest.mark.parametrize("engine", ["highs", "rational"])
linear_programs = st.builds(
    lambda kind, seed: oracles.random_problem(kind, seed).relaxed(),
    st.sampled_from(oracles.KINDS),
    st.integers(0, 10**6),
)


def answer(result):
    return result.status, result.objective


@given(linear_programs)
def test_both_engines_agree_and_prove_it(problem):
    results = [rx.solve(problem, engine=engine) for engine in ("highs", "rational")]
    assert answer(results[0]) == answer(results[1])
    assert all(rx.check(result.certificate, problem).valid for result in results)


@given(linear_programs, st.integers())
def test_garbage_from_highs_changes_no_answer(problem, seed):
    with garbage_highs(seed, rate=1.0):
        misled = rx.solve(problem, engine="highs")
    assert answer(misled) == answer(rx.solve(problem, engine="rational"))


@given(linear_programs)
def test_blands_rule_alone_reaches_the_same_answer(problem):
    expected = answer(rx.solve(problem, engine="rational"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(simplex, "_STALLS_BEFORE_BLAND", -1)
        assert answer(rx.solve(problem, engine="rational")) == expected


def test_the_rational_engine_never_calls_highs():
    problem = rx.read(DATA / "narrow" / "split-3.lp")
    with garbage_highs(0, rate=1.0) as lies:
        assert rx.solve(problem, engine="rational").status == "infeasible"
        assert not lies
        rx.solve(problem, engine="highs", relax=True)
        assert lies


@ENGINES
def test_an_optimum_comes_with_its_vertex_basis_and_duals(engine):
    problem = rx.Problem([3, 2, 1], [[1, 1, 1], [3, 1, 2]], row_upper=[4, 7], maximize=True)
    result = rx.solve(problem, engine=engine)
    half = Fraction(1, 2)
    assert result.x == (3 * half, 5 * half, 0)
    assert result.duals == {"c1": 3 * half, "c2": half}
    assert result.reduced_costs == {"x1": 0, "x2": 0, "x3": -3 * half}
    assert result.basis.variables == {"x1": "basic", "x2": "basic", "x3": "lower"}
    assert result.basis.rows == {"c1": "upper", "c2": "upper"}


@ENGINES
def test_a_free_variable_with_no_cost_still_ends_at_a_vertex(engine):
    problem = rx.Problem([1, 0], [[1, 1]], row_lower=2, row_upper=5, lower=[0, None])
    assert rx.solve(problem, engine=engine).x in ((0, 2), (0, 5))


@ENGINES
def test_infeasibility_comes_with_farkas_multipliers(engine):
    problem = rx.Problem([0, 0], [[1, 1], [2, 2]], row_lower=[3, None], row_upper=[None, 5])
    farkas = rx.solve(problem, engine=engine).farkas
    assert farkas["c1"] > 0 > farkas["c2"]
    assert farkas["c1"] + 2 * farkas["c2"] <= 0 < 3 * farkas["c1"] + 5 * farkas["c2"]


@ENGINES
def test_unboundedness_comes_with_a_ray(engine):
    problem = rx.Problem([-1, 0], [[2, -3]], row_lower=1, row_upper=1)
    assert rx.solve(problem, engine=engine).ray == {"x1": 3, "x2": 2}


@pytest.mark.parametrize("tiny", ["1e-15", "1e-40", "1e-400"])
def test_differences_that_doubles_cannot_see_decide_the_answer(tiny):
    gap = Fraction(tiny)
    best = rx.Problem([1, 1 + gap], [[1, 1]], row_upper=1, maximize=True)
    empty = rx.Problem([0, 0], [[1, 1], [1, 1]], row_lower=[1 + gap, None], row_upper=[None, 1])
    endless = rx.Problem([1, -1 - gap], [[1, -1]], row_lower=0)
    assert rx.solve(best, engine="highs").x == (0, 1)
    assert rx.solve(empty, engine="highs").status == "infeasible"
    assert rx.solve(endless, engine="highs").status == "unbounded"


@pytest.mark.parametrize("field", ["point", "duals", "reduced_costs"])
def test_the_final_check_refuses_a_damaged_answer(field):
    data = rx.Problem([2, 3], [[1, 1]], row_lower=1).data
    solution = solve_lp(data)
    damaged = replace(
        solution, **{field: tuple(v + fmpq(1, 10**30) for v in getattr(solution, field))}
    )
    assert proves_its_status(Program.of(data), solution)
    assert not proves_its_status(Program.of(data), damaged)


@pytest.mark.parametrize(
    "name", ["netlib/afiro", "netlib/forplan", "netlib/25fv47", "infeasible/cplex2"]
)
def test_public_models(public_data, name):
    path = public_data / f"{name}.mps.gz"
    problem = rx.read(path)
    assert_known_answer(problem, rx.solve(problem), answers(path.parent)[path.name])
