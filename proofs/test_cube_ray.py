"""The cube ray ends at a feasible point of every cone, with a bounded loss.

Statement. Let the model be a cone ``M x <= b`` of ``n`` half-spaces, some or all of whose variables
are integer, and let ``c = y·M`` with ``y >= 0`` be the objective to maximise. With the cube ray and
at least one step, the repaired walk ends ``found``, and its objective is below that of the vertex,
and so below the optimum, by at most

    (y_1 |a_1| + ... + y_n |a_n| + |c|) / 2  <=  y_1 |a_1| + ... + y_n |a_n|,

where ``a_k`` is row ``k`` and ``|.|`` the 1-norm. No smaller multiple of the bound holds.

Argument. At ``O + d`` slack ``k`` is ``r_k = |a_k| / 2``, and the objective has lost ``y·r``.
Rounding the integer variables to nearest adds a vector ``e`` with ``|e_j| <= 1/2``, and
``a·e <= |a| / 2`` for any ``a``. So no slack turns negative, and at most ``|c| / 2`` more is lost.
The walk keeps its last step for this point, unless it has a better feasible one, and from a
feasible point it moves only to better feasible ones. The second inequality is the triangle
inequality. On ``max x, x <= 1 - h`` the bound is 1 and every integer point loses ``1 - h``.

Check. ``cube_margin`` runs on unknown reals, and Z3 proves that it covers any rounding; Z3 also
proves the step that extends this to any ``n``. SymPy expands the loss. On seeded cones, pure and
mixed, the package's walk meets the bound, with its last step alone and with all of them.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import compress

import pytest
import z3

from proofs.support.algebra import cleared_inverse, generic, require_identity
from proofs.support.logic import Refuted, prove, reals, require
from proofs.support.samples import matrices, models, symbolic
from proofs.support.unknowns import prove_on_every_path, term
from raycoord_exact import Problem
from raycoord_exact.walking import ray
from raycoord_exact.walking.halfspaces import HalfSpace
from raycoord_exact.walking.walker import walk_exactly


def check_margin(size, margin=ray.cube_margin):
    """``a·e`` is linear in ``e``, so it is largest at a corner of the cube."""

    def run(path):
        row = {j: path.real(f"a{j}") for j in range(size)}
        use = sum(z3.If(z3.Bool(f"up{j}"), term(a), -term(a)) / 2 for j, a in row.items())
        return use <= term(margin(HalfSpace(0, row, 0, "row", 0, "upper", False)))

    prove_on_every_path(run, "QF_LIRA")


def check_one_more_variable(reach):
    use, margin, a, error = reals("v", 4)
    known = [use <= margin, z3.Abs(error) <= reach]
    prove(known, use + a * error <= margin + z3.Abs(a) / 2)


def check_loss(size, share=1):
    matrix, duals = generic("m", size, size), generic("y", 1, size)
    rates, errors, cost = generic("r", size), generic("e", size), duals * matrix
    adjugate, determinant = cleared_inverse(matrix)
    loss = -cost * (determinant * errors - adjugate * rates)
    require_identity(loss, determinant * (share * duals * rates - cost * errors))


def check_walk(problem, max_steps, share=1):
    walk, data = walk_exactly(problem, rules="repaired", max_steps=max_steps), problem.data
    require(walk.outcome == "found", f"{walk} finds a point")
    if walk.basis is None:
        return
    (matrix, limits), cost = matrices(walk.basis), symbolic(data.cost)
    point, duals = symbolic(walk.point.values()), matrix.T.LUsolve(cost)
    require(min(limits - matrix * point) >= 0, "the point is in the cone")
    require(all(x.is_integer for x in compress(point, data.integer)), "it is integer")
    bound = (sum(duals.T * matrix.applyfunc(abs)) + cost.norm(1)) / 2
    require(duals.dot(limits) - cost.dot(point) <= share * bound, "the loss is within the bound")
    if max_steps == 1:
        rounded = symbolic(next(walk.legs()).rounded)
        require(min(limits - matrix * rounded) >= 0, "rounding alone is feasible")


def check_package(size, max_steps):
    for k, problem in enumerate(models(size, 12)):
        integer = tuple(k % 3 > 0 or j % 2 == 0 for j in range(size))
        check_walk(problem.with_data(replace(problem.data, integer=integer)), max_steps)


@pytest.mark.parametrize("size", [1, 2, 3, 6])
def test_the_margin_covers_any_rounding(size):
    check_margin(size)


def test_the_margin_covers_one_more_variable():
    check_one_more_variable(reach=0.5)


@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_loss_is_that_of_the_ray_and_that_of_rounding(size):
    check_loss(size)


@pytest.mark.parametrize("max_steps", [1, 1000])
@pytest.mark.parametrize("size", [2, 3, 5])
def test_the_package_meets_the_bound(size, max_steps):
    check_package(size, max_steps)


def test_false_variant_a_shorter_ray_will_do(monkeypatch):
    with pytest.raises(Refuted):
        check_margin(2, lambda space: ray.cube_margin(space) * 99 / 100)
    monkeypatch.setattr(ray, "cube_rate", lambda space: ray.cube_margin(space) / 4)
    with pytest.raises(Refuted):
        check_package(3, max_steps=1)


def test_false_variant_rounding_down_will_do():
    with pytest.raises(Refuted):
        check_one_more_variable(reach=1)


def test_false_variant_the_loss_is_smaller():
    with pytest.raises(Refuted):
        check_loss(2, share=0)
    tight = Problem([1], lower=None, upper="0.9999", integer=True, maximize=True)
    check_walk(tight, 1000)
    with pytest.raises(Refuted):
        check_walk(tight, 1000, share=Fraction(999, 1000))
