"""The paper's walk can end at a point that is not optimal.

Statement. On ``max y - x`` over ``x >= -0.4, y <= 0.5`` it finds ``(1, 0)``, of value -1. The
optimum is 0, at the origin. Both rays give this, with ``start="ray"``.

Argument. Both rays leave the vertex ``(-0.4, 0.5)`` in the direction ``(1, -1)``. The only
plane ahead is ``y = 0``, which is met at ``x = 0.1``: the start has
already passed the optimum, and ``x`` is rounded up.

Check. The package's walk, against the stored certificate of the optimum.
"""

import pytest

from proofs.support.certified import optimum, walked
from proofs.support.logic import Refuted, require


def check_suboptimal(walk):
    require(walk.outcome == "found" and walk.objective < optimum("suboptimal"), "it is suboptimal")


@pytest.mark.parametrize("ray", ["bisector", "naive"])
def test_the_walk_is_suboptimal(ray):
    walk = walked("suboptimal", ray=ray)
    check_suboptimal(walk)
    assert (walk.point, optimum("suboptimal")) == ({"x": 1, "y": 0}, 0)


def test_false_variant_so_is_the_repaired_walk():
    with pytest.raises(Refuted):
        check_suboptimal(walked("suboptimal", rules="repaired"))
