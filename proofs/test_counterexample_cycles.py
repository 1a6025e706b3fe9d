"""The paper's walk can cycle.

Statement. On ``max y`` over ``y <= 2x, 4x - y <= 1`` it never leaves the vertex ``(1/2, 1)``,
though the origin is optimal.

Argument. ``y`` is an integer at the vertex, so with ``start="ray"`` the walk starts there. Both
axes round down. Lowering ``x`` alone violates the first row, lowering ``y`` alone the second, and
each step returns to the boundary, which is the vertex.

Check. The package's verdict, its steps replayed, and the stored certificate of the optimum.
"""

from dataclasses import replace

import pytest

from proofs.support.certified import optimum, walked
from proofs.support.logic import Refuted, require
from proofs.support.replaying import running_states


def check_never_moves(walk):
    points = {point for point, _ in running_states(walk, 3)}
    require(len(points) == 1, "a whole round leaves the point where it was")


@pytest.mark.parametrize("ray", ["bisector", "naive"])
def test_the_walk_cycles(ray):
    walk = walked("cycles", ray=ray)
    check_never_moves(walk)
    assert (walk.outcome, optimum("cycles")) == ("cycle", 0)
    assert walk.point == walk.vertex == {"x": 0.5, "y": 1}


def test_false_variant_it_cycles_from_further_along_the_ray():
    walk = walked("cycles", ray="naive")
    later = tuple(x + d / 100 for x, d in zip(walk.start, walk.direction, strict=True))
    with pytest.raises(Refuted):
        check_never_moves(replace(walk, start=later))
