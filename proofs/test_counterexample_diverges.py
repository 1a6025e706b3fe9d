"""The paper's walk can diverge.

Statement. On ``max x`` over ``x + y <= 0, -2x - 4y <= 1``, with the bisector and ``start="line"``,
it is at ``(2^k + 1/2, -2^k - 1/2)`` after ``2k + 2`` steps, for every ``k``. The origin is optimal.

Argument. The plane ``y = -1`` lies behind the ray, so the start is outside both half-spaces, and
each return to a boundary goes backwards. From ``(m + 1/2, -m - 1/2)`` with an integer ``m >= 1``,
``x`` is rounded down to ``m`` and returns to the second boundary at ``2m + 1/2``; ``y`` is rounded
up to ``-m`` and returns to the first at ``-2m - 1/2``. So ``m`` doubles, and no point is integer.

Check. Z3 proves that round for every ``m``, by the formula of the step and the stored rows. The
package's walk follows it and its own proof is rechecked; the stored certificate gives the optimum.
"""

import pytest
import z3

from proofs.support.certified import optimum, walked
from proofs.support.logic import Refuted, prove
from proofs.support.rule import step_of
from raycoord_exact.walking.divergence.checking import check_divergence


def check_round(least):
    spaces, m = walked("diverges").basis.half_spaces, z3.Real("m")
    first = step_of(spaces, [m + 0.5, -m - 0.5], 0, rounded=m, landed=2 * m + 0.5)
    second = step_of(spaces, [2 * m + 0.5, -m - 0.5], 1, rounded=-m, landed=-2 * m - 0.5)
    prove([m >= least], z3.And(first, second))


def test_each_round_doubles_the_distance():
    check_round(least=1)


def test_the_walk_diverges():
    walk = walked("diverges")
    assert walk.order == ((0, False), (1, True))
    points = [leg.landed for leg in walk.legs()][1::2]
    assert points[:8] == [(2**k + 0.5, -(2**k) - 0.5) for k in range(8)]
    assert (walk.outcome, check_divergence(walk), optimum("diverges")) == ("diverges", True, 0)


def test_false_variant_it_does_so_inside_the_cone_too():
    with pytest.raises(Refuted):
        check_round(least=-2)
