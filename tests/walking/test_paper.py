import pickle
from fractions import Fraction

import pytest
import sympy

import raycoord_exact as rx
from raycoord_exact.walking import paper
from raycoord_exact.walking.walker import walk_exactly
from tests.walking.models import CASES, cone, example


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_known_cases(case):
    problem = cone(case["maximize"], case["A"], case["b"])
    walk = walk_exactly(problem, ray=case["ray"], start=case["start"])
    assert (walk.outcome, walk.steps) == (case["outcome"], case["steps"])
    if "point" in case:
        assert list(walk.point.values()) == case["point"]


@pytest.mark.parametrize("rules", ["paper", "repaired"])
@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (cone([1], [[1], [-1]], [0, -1]), "infeasible"),
        (cone([1], [[-1]], [0]), "unbounded"),
        (cone([1, 1], [[1, 1]], [2]), "whole line"),
    ],
)
def test_no_vertex_comes_with_its_reason(problem, reason, rules):
    walk = walk_exactly(problem, rules=rules)
    assert (walk.outcome, walk.vertex, walk.point) == ("no-vertex", None, None)
    assert reason in walk.reason


@pytest.mark.parametrize(("side", "integer", "value"), [(4, True, 2), (3, False, Fraction(3, 2))])
def test_a_vertex_that_needs_no_rounding_is_found_at_once(side, integer, value):
    walk = walk_exactly(cone([1], [[2]], [side], integer=integer, constant=10))
    assert (walk.outcome, walk.steps) == ("found", 0)
    assert (walk.point, walk.objective) == ({"x1": value}, 10 + value)


def test_a_vertex_within_the_papers_tolerance_of_an_integer_is_not_one():
    walk = walk_exactly(cone([1], [[1]], ["2.999999999999999999"]))
    assert (walk.outcome, walk.point) == ("found", {"x1": 2})


def test_a_continuous_variable_stays_where_the_ray_put_it():
    problem = cone([3, 5], [[1, 4], [2, 1]], [29, 20], integer=[True, False])
    walk = walk_exactly(problem)
    assert (walk.outcome, walk.point["x1"], walk.order) == ("found", 7, ((0, False),))
    y = sympy.sympify(str(walk.point["x2"]))
    assert sympy.simplify((22 - 4 * y) / sympy.sqrt(17) - (6 - y) / sympy.sqrt(5)) == 0
    assert walk.objective == 21 + 5 * walk.point["x2"]
    assert pickle.loads(pickle.dumps(walk)) == walk


def test_legs_chain_from_the_start_to_the_last_point():
    walk = walk_exactly(example("narrow"))
    legs = list(walk.legs())
    assert [leg.before for leg in legs] == [walk.start] + [leg.landed for leg in legs[:-1]]
    assert legs[-1].landed == tuple(walk.point.values())
    assert legs[1].rounded == (Fraction(25, 4), 4)


def test_the_step_limit_allows_exactly_that_many_steps():
    outcomes = [walk_exactly(example("narrow"), max_steps=k) for k in (0, 9, 10)]
    assert [(walk.outcome, walk.steps) for walk in outcomes] == [
        ("step-limit", 0),
        ("step-limit", 9),
        ("found", 10),
    ]


def test_numbers_may_not_grow_without_limit(monkeypatch):
    monkeypatch.setattr(paper, "MAX_BITS", 16)
    walk = walk_exactly(example("never-converges"))
    assert (walk.outcome, walk.reason) == ("step-limit", "a coordinate grew past 16 bits")


def test_thousands_of_bounds_keep_the_trace_sparse():
    size = 3000
    weights = [2 * (j % 50) + 2 for j in range(size)]
    problem = cone(range(1, size + 1), [weights], [101], lower=0, upper=1)
    walk = walk_exactly(problem, start="ray", max_steps=50)
    assert len(walk.basis.half_spaces) == size
    assert walk.steps > 0
    assert all(len(step.landed) == 1 for step in walk.trace)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rules": "best"}, "rules='best' is not known"),
        ({"ray": "cube"}, "belongs to rules='repaired'"),
        ({"ray": ["naive"]}, "is not known"),
        ({"rules": "repaired", "start": "line"}, "belongs to rules='paper'"),
        ({"max_steps": -1}, "max_steps=-1"),
        ({"max_steps": 2.5}, "whole number"),
        ({"ray": "naive", "anchor": [0, 0]}, "only by ray='anchor'"),
        ({"rules": "repaired", "anchor": [9, 0]}, "misses the row below by 41"),
        ({"rules": "repaired", "anchor": [0]}, "has 1 values"),
        ({"rules": "repaired", "anchor": {"z": 0}}, "'z', which is not a variable"),
        ({"grade_time_limit": float("nan")}, "grade_time_limit=nan"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(rx.InputError, match=message):
        rx.walk(example("narrow"), **options)


def test_real_models_end_with_a_true_outcome(public_data):
    for name in ("egout", "flugpl", "p0033", "modglob", "stein27"):
        problem = rx.read(public_data / "miplib" / f"{name}.mps.gz")
        walk = walk_exactly(problem)
        point = {name: sympy.sympify(str(x)).evalf(50) for name, x in walk.point.items()}
        totals = [
            (row, sum(a * point[k] for k, a in row.coefficients.items())) for row in problem.rows
        ]
        totals += [(variable, point[variable.name]) for variable in problem.variables]
        is_inside = all(
            (side.lower is None or total - side.lower > -1e-30)
            and (side.upper is None or total - side.upper < 1e-30)
            for side, total in totals
        )
        is_whole = all(point[v.name] % 1 < 1e-30 for v in problem.variables if v.integer)
        assert (walk.outcome == "found") == (is_inside and is_whole)
        assert (walk.outcome == "escaped") == (is_whole and not is_inside)
