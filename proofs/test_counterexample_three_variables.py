"""In three variables the paper's walk can diverge even from a start on the ray.

Statement. On ``max z`` over ``y + z <= 4x, x + y >= 0, x <= 0.4``, with the bisector and
``start="ray"``, it is at ``(1/4, m, 1 - m)`` after ``3m + 4`` steps, for every ``m >= 1``. The
origin is optimal. So ``test_plane_convergence.py`` does not extend beyond the plane.

Argument. The turns are ``x`` down, ``z`` down, ``y`` up. At ``(1/4, m, 1 - m)`` the first row is
tight, so rounding ``x`` is undone. Lowering ``z`` by 1 makes room, and raising ``y`` by 1 uses all
of it before ``x`` has its next turn. The walk slides along that boundary for ever.

Check. Z3 proves that round for every ``m``, by the formula of the step and the stored rows. The
package's walk follows it and its own proof is rechecked; the stored certificate gives the optimum.
"""

import pytest
import z3

from proofs.support.certified import optimum, walked
from proofs.support.logic import Refuted, prove
from proofs.support.rule import step_of
from raycoord_exact.walking.divergence.checking import check_divergence

NAME = "three-variables"


def check_round(x):
    spaces, m = walked(NAME).basis.half_spaces, z3.Real("m")
    steps = [
        step_of(spaces, [x, m, 1 - m], 0, rounded=0, landed=x),
        step_of(spaces, [x, m, 1 - m], 2, rounded=-m, landed=-m),
        step_of(spaces, [x, m, -m], 1, rounded=m + 1, landed=m + 1),
    ]
    prove([m >= 1], z3.And(steps))


def test_each_round_slides_along_the_boundary():
    check_round(z3.Q(1, 4))


def test_the_walk_diverges():
    walk = walked(NAME)
    assert walk.order == ((2, False), (1, True), (0, False))
    points = [leg.landed for leg in walk.legs()][6::3]
    assert points[:6] == [(0.25, m, 1 - m) for m in range(1, 7)]
    assert (walk.outcome, check_divergence(walk), optimum(NAME)) == ("diverges", True, 0)


def test_false_variant_it_is_stuck_off_the_boundary_too():
    with pytest.raises(Refuted):
        check_round(z3.Q(1, 3))
