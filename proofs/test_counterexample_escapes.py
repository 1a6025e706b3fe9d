"""The paper's walk can escape past a third constraint.

Statement. On ``max y - x`` over ``-0.1 <= x <= 0, y <= 0.2``, with ``start="ray"``, it stops at
``(1, 0)``, which violates ``x <= 0``. The origin is optimal.

Argument. Only ``x >= -0.1`` and ``y <= 0.2`` are tight at the vertex, and the walk tests no others.
The ray meets ``y = 0`` at ``x = 0.1``, and ``x`` is rounded up.

Check. The package's point is in the cone of its basis and outside the model, whose stored
certificate gives the optimum.
"""

import pytest

from proofs.support.certified import optimum, walked
from proofs.support.logic import Refuted, require
from raycoord_exact.arithmetic.rationals import to_rational


def check_escapes(walk):
    point = list(map(to_rational, walk.point.values()))
    require(min(walk.basis.to_slacks(point)) >= 0, "the point is in the cone")
    require(not walk.problem.data.relaxed().is_feasible(point), "it is outside the model")


@pytest.mark.parametrize("ray", ["bisector", "naive"])
def test_the_walk_escapes(ray):
    walk = walked("escapes", ray=ray)
    check_escapes(walk)
    assert (walk.outcome, walk.point, optimum("escapes")) == ("escaped", {"x": 1, "y": 0}, 0)


def test_false_variant_so_does_the_repaired_walk():
    with pytest.raises(Refuted):
        check_escapes(walked("escapes", rules="repaired"))
