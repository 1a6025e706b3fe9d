"""The paper's rules as formulas. ``test_clipping.py`` and ``test_rays.py`` tie them to the package.

A step sees only the ``slacks`` before it and the ``column`` of its axis. ``full`` is the signed
move to the rounded value and ``made`` the move that results.
"""

import z3

from proofs.support.logic import inner
from proofs.support.unknowns import term


def after(slacks, column, move):
    """The slacks once the axis has moved."""
    return [slack - move * a for slack, a in zip(slacks, column, strict=True)]


def inside(slacks):
    """No slack is negative."""
    return z3.And([slack >= 0 for slack in slacks])


def is_worst(k, slacks):
    """Slack ``k`` is negative and the most negative, and the first such."""
    earlier = [slacks[k] < slack for slack in slacks[:k]]
    return z3.And(slacks[k] < 0, *earlier, *(slacks[k] <= slack for slack in slacks[k + 1 :]))


def is_free(slacks, column, full, made):
    """The rounded point is in the cone and is kept."""
    return z3.And(inside(after(slacks, column, full)), made == full)


def is_clipped(k, slacks, column, full, made):
    """Boundary ``k`` is the most violated, and the step lands on it."""
    worst = is_worst(k, after(slacks, column, full))
    return z3.And(worst, column[k] != 0, after(slacks, column, made)[k] == 0)


def is_parallel(k, slacks, column, full):
    """Boundary ``k`` is the most violated, and no move along the axis reaches it."""
    return z3.And(is_worst(k, after(slacks, column, full)), column[k] == 0)


def step_of(spaces, point, axis, rounded, landed):
    """In the cone of the package's ``spaces``, rounding ``point`` on ``axis`` lands as given."""
    rows = [[term(space.normal.get(j, 0)) for j in range(len(point))] for space in spaces]
    slacks = [
        term(space.limit) - inner(row, point) for space, row in zip(spaces, rows, strict=True)
    ]
    step = slacks, [row[axis] for row in rows], rounded - point[axis], landed - point[axis]
    return z3.Or(is_free(*step), *(is_clipped(k, *step) for k in range(len(spaces))))


RAY_RATES = {
    "naive": lambda row, rate: rate == 1,
    "bisector": lambda row, rate: z3.And(rate >= 0, rate * rate == inner(row, row)),
}
"""How fast a row's slack grows along each of the paper's rays."""
