"""In the plane, a walk that starts on the ray never leaves the cone, turns back or overshoots.

Put the vertex at the origin. Axis ``i`` has the heading ``h_i = 1`` if ``d_i > 0`` and ``-1``
otherwise; ``y`` is *ahead* of ``x`` if ``h_i (y_i - x_i) >= 0`` on both axes. Row ``a`` *blocks*
axis ``i`` if ``h_i a_i > 0``. Let ``P`` be in the cone and ahead of the vertex.

Statement. With either of the paper's rays:

1. The step from ``P`` has a landing, which is in the cone, ahead of ``P`` and not past the rounded
   value. If the step is clipped, the row that clips it blocks its axis.
2. If a step along ``i`` was clipped, each point of the cone that is strictly ahead of the landing
   on axis ``i`` is strictly ahead of it on the other axis too.
3. Two clipped steps in a row are clipped by different rows. If a third is clipped too, its landing
   is that of the first times ``g = a_j b_i / (a_i b_j) > 1``, where row ``a`` blocks the first
   step's axis ``i``, and row ``b`` the other axis ``j``.

Argument. Since ``a·d < 0``, a row that blocks one axis gains slack along the other, which gives 2
and the first half of 3. The rest of 3 is two intersections of lines, and ``g > 1`` says that ``d``
lies between the boundaries. For 1, only a blocking row can be violated, so all is well if there is
at most one. The bisector is a negative multiple of the sum of the two unit normals, so they cannot
both block an axis. With the naive ray they can; but both slacks are equal on the ray, and ahead of
the vertex the boundary that is met first is then also the more violated one.

Check. Z3 proves each part for all real cones, both rays and all four pairs of headings, about the
formulas that the package's step is proved to obey. The step is along the first axis, and the first
row is the one that clips: the formulas are symmetric but for ties, which are allowed either way.
"""

from itertools import product

import pytest
import z3

from proofs.support import rule
from proofs.support.logic import Refuted, inner, prove, reals

HEADINGS = list(product([1, -1], repeat=2))


class Cone:
    """Two independent rows, a direction strictly between them, and its headings."""

    def __init__(self, headings):
        self.headings, self.rows = headings, [reals("a", 2), reals("b", 2)]
        self.direction = reals("d", 2)
        (a, b), rates = self.rows, self.slacks(self.direction)
        self.facts = [a[0] * b[1] != a[1] * b[0], *(rate > 0 for rate in rates)]
        self.facts += [h * d >= 0 for h, d in zip(headings, self.direction, strict=True)]

    def slacks(self, point):
        return [-inner(row, point) for row in self.rows]

    def column(self, axis):
        return [row[axis] for row in self.rows]

    def blocks(self, k, axis):
        return self.headings[axis] * self.rows[k][axis] > 0

    def follows(self, rate_of):
        return list(map(rate_of, self.rows, self.slacks(self.direction)))


def check_step_stays_inside(headings, rate_of):
    cone, point, (full, made) = Cone(headings), reals("p", 2), reals("u", 2)
    slacks, column, heading = cone.slacks(point), cone.column(0), headings[0]
    known = [*cone.facts, *cone.follows(rate_of), rule.inside(slacks), heading * full > 0]
    known += [h * x >= 0 for h, x in zip(headings, point, strict=True)]
    rounded, landed = rule.after(slacks, column, full), rule.after(slacks, column, made)
    known += [rounded[0] < 0, rounded[0] <= rounded[1]]
    prove(known, cone.blocks(0, 0))
    between = z3.And(heading * made >= 0, heading * made < heading * full)
    prove([*known, landed[0] == 0], z3.And(between, rule.inside(landed)))


def check_nothing_is_passed(headings, blocking=True):
    cone, landing, other = Cone(headings), reals("p", 2), reals("z", 2)
    leads = [h * (z - x) for h, z, x in zip(headings, other, landing, strict=True)]
    known = [*cone.facts, cone.blocks(0, 0) == blocking, cone.slacks(landing)[0] == 0]
    prove([*known, rule.inside(cone.slacks(other)), leads[0] > 0], leads[1] > 0)


def check_bounces_grow(headings, least=1):
    cone, (x, y), (next_x, next_y) = Cone(headings), reals("p", 2), reals("q", 2)
    (a, b), growth = cone.rows, z3.Real("g")
    prove([*cone.facts, cone.blocks(0, 0)], z3.Not(cone.blocks(0, 1)))
    known = [*cone.facts, cone.blocks(0, 0), cone.blocks(1, 1)]
    prove(known, z3.And(z3.Not(cone.blocks(1, 0)), a[0] * b[1] != 0))
    known.append(growth * a[0] * b[1] == a[1] * b[0])
    prove(known, growth > least)
    known += [inner(a, (x, y)) == 0, inner(b, (x, next_y)) == 0, inner(a, (next_x, next_y)) == 0]
    prove(known, z3.And(next_x == growth * x, next_y == growth * y))


@pytest.mark.parametrize("ray", rule.RAY_RATES)
@pytest.mark.parametrize("headings", HEADINGS)
def test_a_step_stays_inside_and_goes_ahead(headings, ray):
    check_step_stays_inside(headings, rule.RAY_RATES[ray])


@pytest.mark.parametrize("headings", HEADINGS)
def test_a_clipped_step_leaves_nothing_ahead_on_its_line(headings):
    check_nothing_is_passed(headings)


@pytest.mark.parametrize("headings", HEADINGS)
def test_bounces_grow_geometrically(headings):
    check_bounces_grow(headings)


def test_false_variant_any_ray_into_the_cone_will_do():
    with pytest.raises(Refuted):
        check_step_stays_inside((1, 1), lambda row, rate: rate > 0)


def test_false_variant_any_boundary_leaves_nothing_ahead():
    with pytest.raises(Refuted):
        check_nothing_is_passed((1, 1), blocking=False)


def test_false_variant_bounces_double():
    with pytest.raises(Refuted):
        check_bounces_grow((1, 1), least=2)
