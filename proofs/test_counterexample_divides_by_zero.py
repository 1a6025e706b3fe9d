"""The paper's walk can divide by zero.

Statement. On ``max -x - y`` over ``x >= 0.1, y >= 0``, with ``start="line"``, its first step asks
for the intersection of two parallel lines. The optimum is -1, at ``(1, 0)``.

Argument. The ray leaves ``(0.1, 0)`` in the direction ``(1, 1)``. The best plane, ``x = 0``, lies
behind it, so the start is ``(0, -0.1)``. Rounding ``y`` up gives the origin, which violates only
``x >= 0.1``. The return to that boundary divides by the change of its slack, which is zero.

Check. The package's verdict, that divisor by its own transform, and the stored certificate.
"""

import pytest

from proofs.support.certified import optimum, walked
from proofs.support.logic import Refuted, require
from raycoord_exact.arithmetic.rationals import to_rational
from raycoord_exact.walking.order import turns_from
from raycoord_exact.walking.step import round_coordinate


def check_the_divisor_is_zero(walk):
    point = list(map(to_rational, walk.start))
    before, (axis, up) = walk.basis.to_slacks(point), turns_from(walk.order, point)[0]
    point[axis] = round_coordinate(point[axis], up)
    worst, earlier = min(zip(walk.basis.to_slacks(point), before, strict=True))
    require(worst < 0 and worst == earlier, "the violated slack does not change along the step")


@pytest.mark.parametrize("ray", ["bisector", "naive"])
def test_the_walk_divides_by_zero(ray):
    walk = walked("divides-by-zero", ray=ray)
    check_the_divisor_is_zero(walk)
    assert (walk.outcome, walk.steps, optimum("divides-by-zero")) == ("no-intersection", 0, -1)


def test_false_variant_so_it_does_from_a_start_on_the_ray():
    with pytest.raises(Refuted):
        check_the_divisor_is_zero(walked("divides-by-zero", start="ray"))
