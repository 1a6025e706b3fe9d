from fractions import Fraction

import pytest

import raycoord_exact as rx
from raycoord_exact.search.grading import grade_walk
from tests.walking.models import cone, example

SUBOPTIMAL = cone([1, 4], [[2, 1], [-1, 3]], [17, 10])


@pytest.mark.parametrize(
    ("problem", "quality", "optimum", "gap"),
    [
        (example("basic"), "optimal", 46, 0),
        (SUBOPTIMAL, "suboptimal", 26, 1),
        (cone([1, 4], [[-2, -1], [1, -3]], [17, 10], maximize=False), "suboptimal", -26, 1),
        (example("never-converges"), "missed", -15, None),
        (cone([-1, -1], [[3, -3], [-3, 3], [-1, -1]], [2, -1, 0]), "infeasible", None, None),
        (cone([1], [[-2]], [1]), "unbounded", None, None),
    ],
)
def test_grades(problem, quality, optimum, gap):
    grade = rx.walk(problem).grade
    assert (grade.quality, grade.optimum, grade.gap) == (quality, optimum, gap)


def test_the_gap_of_an_irrational_point_is_exact():
    walk = rx.walk(cone([3, 5], [[1, 4], [2, 1]], [29, 20], integer=[True, False]))
    assert (walk.grade.quality, walk.grade.optimum) == ("suboptimal", Fraction(97, 2))
    assert walk.objective + walk.grade.gap == walk.grade.optimum


@pytest.mark.parametrize(
    ("objective", "bound", "quality", "gap"),
    [
        (None, None, "undecided", None),
        (24, 27, "undecided", None),
        (25, 27, "undecided", None),
        (26, 27, "suboptimal", None),
        (None, 25, "optimal", 0),
    ],
)
def test_a_solve_that_was_cut_short_decides_only_what_it_proves(objective, bound, quality, gap):
    walk = rx.walk(SUBOPTIMAL, grade=False)
    assert (walk.objective, walk.grade) == (25, None)
    grade = grade_walk(walk, rx.Result(status="limit", objective=objective, bound=bound))
    assert (grade.quality, grade.gap) == (quality, gap)


def test_any_known_solution_shows_that_a_failed_walk_missed_one():
    walk = rx.walk(example("third-constraint"), grade=False)
    known = rx.Result(status="limit", objective=Fraction(4), values={"x": 2, "y": 0})
    assert grade_walk(walk, known).quality == "missed"
    assert grade_walk(walk, rx.Result(status="limit")).quality == "undecided"


def test_with_no_time_only_an_integer_vertex_is_known_to_be_optimal():
    assert rx.walk(SUBOPTIMAL, grade_time_limit=0).grade.quality == "undecided"
    assert rx.walk(cone([1], [[2]], [4]), grade_time_limit=0).grade.quality == "optimal"
