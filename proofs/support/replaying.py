"""The paper's steps with no stopping rule and no memory: what a verdict is held against."""

from itertools import cycle, islice

from proofs.support.logic import require
from raycoord_exact.arithmetic.surds import is_integer, to_real
from raycoord_exact.walking.order import turns_from
from raycoord_exact.walking.step import make_step


def states(walk, count):
    """The first ``count`` pairs of a point and its turn, or all that there are."""
    point, found = [to_real(x) for x in walk.start], []
    for turn in islice(cycle(turns_from(walk.order, point)), count):
        found.append((tuple(point), turn))
        if (point := make_step(walk.basis, point, turn)) is None:
            break
    return found


def running_states(walk, count):
    """``states``, for a walk that is claimed never to stop."""
    found = states(walk, count)
    require(len(found) == count, "every step has a landing")
    for point, _ in found:
        require(not all(is_integer(point[axis]) for axis, _ in walk.order), "no point is integer")
    return found
