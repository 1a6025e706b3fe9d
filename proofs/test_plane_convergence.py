"""In the plane the paper's walk converges, if it starts on the ray.

Take two integer variables, a cone of two half-spaces with a vertex ``O`` that is not integer,
either of the paper's rays, ``start="ray"`` and no limit on steps or size. *Ahead* and *blocks* are
as in ``test_plane_steps.py``, whose three parts are used here.

Statement. Exactly one of these happens.

- ``no-start``: on each axis, ``d_i = 0``, or ``O_i`` is not an integer and ``d_i`` points away from
  its plane (``d_i > 0`` when maximising).
- ``cycle``: the start is ``O`` itself and both axes are blocked. The point never moves.
- ``found``, at the *least* integer point of the cone that is ahead of the start: every other such
  point is ahead of it.

So the walk never escapes, diverges or divides by zero. With further constraints it takes the same
steps in the cone of its basis, and ``found`` may become ``escaped``.

Argument. The first case restates the choice of the start. Otherwise the start is ``O + t d`` with
``t >= 0``, and by part 1 every step exists, stays in the cone and goes ahead. The points of the
cone ahead of the start hold arbitrarily large discs; let ``z`` be any integer one.

*The walk never passes z.* A step from a fractional ``P_i`` ends no later than the next integer,
hence no later than ``z_i``. If ``P_i`` is an integer, ``P_j`` is not, or the walk had stopped. This
is then not the first step, so the step before was along ``j`` and was clipped. ``z_j`` is strictly
ahead of ``P_j``, so by part 2 ``z_i`` is strictly ahead of ``P_i``, and a move of 1 is safe.

*The walk stops.* A step that is not clipped reaches a new integer on its axis, so only finitely
many fit before ``z``. From then on all are clipped, and by part 3 each round multiplies ``P - O``
by ``g > 1``. That stays behind ``z`` only if ``P = O``, which is the second case. In every other
the walk stops at an integer point, and every ``z`` is ahead of it.

Check. Z3 proves the step of the induction. On seeded cones, the package's outcome is the predicted
one, and a scan of every lattice line before its point shows that point to be the least. The start
on the ray is needed, and so is the plane: see ``test_counterexample_three_variables.py``.
"""

import math
from dataclasses import replace

import pytest
import z3

from proofs.support.logic import Refuted, inner, prove, require
from proofs.support.samples import models
from raycoord_exact.walking.walker import walk_exactly


def check_z_is_not_passed(other_axis_was_clipped):
    """Mirrored and shifted so that both axes go up and ``P`` is in the unit square: ``x`` is
    rounded to 1."""
    (x, y), (goal_x, goal_y) = z3.Reals("x y"), z3.Ints("u v")
    known = [x >= 0, x < 1, y >= 0, y < 1, x + y > 0, x <= goal_x, y <= goal_y]
    if other_axis_was_clipped:
        known.append(z3.Implies(z3.And(x == 0, goal_y > y), goal_x > x))
    prove(known, goal_x >= 1, "QF_LIRA")


def predicted_outcome(walk):
    vertex, away = tuple(walk.vertex.values()), 1 if walk.problem.maximize else -1
    pairs = zip(vertex, walk.direction, strict=True)
    if all(d == 0 or (x.denominator > 1 and d * away > 0) for x, d in pairs):
        return "no-start"
    columns = [(walk.basis.columns[axis].values(), up) for axis, up in walk.order]
    blocked = all(any((a > 0) == up for a in column) for column, up in columns)
    return "cycle" if blocked and walk.start == vertex else "found"


def check_point_is_least(walk):
    """Mirrored so that both axes go up. On each lattice line between the start and the point,
    take the least integer that the start and the rows which bound it from below allow."""
    headings = [1 if up else -1 for _, up in sorted(walk.order)]
    start = [math.ceil(x * h) for x, h in zip(walk.start, headings, strict=True)]
    found = [int(x) * h for x, h in zip(walk.point.values(), headings, strict=True)]
    rows = [
        ([space.normal.get(j, 0) * h for j, h in enumerate(headings)], space.limit)
        for space in walk.basis.half_spaces
    ]
    require(all(inner(a, found) <= b for a, b in rows), "the point is in the cone")
    for i, j in ((0, 1), (1, 0)):
        require(start[i] <= found[i], "the point is ahead of the start")
        for line in range(start[i], found[i]):
            least = max(
                [start[j], *(((b - a[i] * line) / a[j]).ceil() for a, b in rows if a[j] < 0)]
            )
            require(any(a[i] * line + a[j] * least > b for a, b in rows), "the line has no point")


def check_package(problems, **options):
    outcomes = set()
    for problem in problems:
        walk = walk_exactly(problem, max_steps=100_000, **options)
        if walk.basis is not None:
            require(walk.outcome == predicted_outcome(walk), f"{walk} has the predicted outcome")
            outcomes.add(walk.outcome)
            if walk.outcome == "found":
                check_point_is_least(walk)
    return outcomes


def minimizing(problem):
    data = problem.data
    return problem.with_data(replace(data, cost=data.minimized_cost(), maximize=False))


def test_the_walk_never_passes_an_integer_point_ahead():
    check_z_is_not_passed(other_axis_was_clipped=True)


@pytest.mark.parametrize("ray", ["bisector", "naive"])
def test_the_package_ends_as_predicted(ray):
    problems = models(2, 120)
    problems[::3] = map(minimizing, problems[::3])
    assert check_package(problems, ray=ray, start="ray") == {"no-start", "cycle", "found"}


def test_false_variant_a_move_of_one_is_always_safe():
    with pytest.raises(Refuted):
        check_z_is_not_passed(other_axis_was_clipped=False)


def test_false_variant_any_start_on_the_line_will_do():
    started = [p for p in models(2, 40) if walk_exactly(p, start="ray").outcome == "found"]
    with pytest.raises(Refuted):
        check_package(started, start="line")
