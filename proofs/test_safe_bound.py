"""The solver's safe bound is valid, whatever the float duals are.

Statement. If ``SafeBounds.cost_bound`` returns a bound, every point within the sides of the
variables and rows costs at least that. If ``SafeBounds.absurdity`` returns one, there is no such
point. Nothing is assumed of the duals but that they are finite.

Argument. For any ``y``, let ``r = c - y·A``; then ``c·x = y·(A x) + r·x``. Each term is a weight
times a quantity with sides, so it is at least the weight times the lower side if the weight is
positive, and times the upper side if it is negative. If a side is missing, no bound is given. With
``c = 0`` a positive sum is a contradiction. Floats only choose ``y``, as integers over a power of
two; ``r`` and the sum are computed exactly. Machine integers are used only if a float estimate of
the sum of all magnitudes is below ``2^62``, and that estimate is not wrong by a factor of two.

Check. SymPy expands the identity, and Z3 proves the inequality of each term. On seeded models, with
duals from HiGHS and with garbage from 1e-20 to 1e20, Z3 proves each bound from the model's own
constraints.
"""

import numpy as np
import pytest
import z3

from proofs.support.algebra import generic, require_identity
from proofs.support.logic import Refuted, find_model, inner, prove, reals, require
from proofs.support.samples import models
from proofs.support.unknowns import term
from raycoord_exact.arithmetic.rationals import to_float, to_rational
from raycoord_exact.lp.budget import Budget
from raycoord_exact.search.formulation import formulate
from raycoord_exact.search.guided.relaxation import Relaxation, suits_floats
from raycoord_exact.search.guided.safe_bounds import FULL_PRECISION, SafeBounds
from raycoord_exact.search.proving.certificates import ModelFacts

FAMILIES = ("plain", "big-m", "wide-range", "large-values", "free-bounds", "barely-infeasible")


def check_identity(height, width, charged=1):
    matrix, point = generic("a", height, width), generic("x", width)
    cost, duals = generic("c", 1, width), generic("y", 1, height)
    residual = cost - duals * matrix
    require_identity(cost * point, duals * (matrix * point) + charged * residual * point)


def check_term(side_for):
    weight, value, lower, upper = reals("v", 4)
    prove(
        [lower <= value, value <= upper], weight * value >= weight * side_for(weight, lower, upper)
    )


def constraints(data, point):
    rows = [sum(term(a) * point[j] for j, a in row.items()) for row in data.rows]
    sides = zip(point + rows, data.lower + data.row_lower, data.upper + data.row_upper, strict=True)
    for value, lower, upper in sides:
        yield from [value >= term(lower)] if lower is not None else []
        yield from [value <= term(upper)] if upper is not None else []


def proposals(relaxation, random):
    """Pairs of duals and a precision: what HiGHS proposes, then garbage of every size."""
    relaxation.lp.run()
    for duals in (relaxation.lp.duals(), relaxation.lp.farkas()):
        yield from ((duals, bits) for bits in (2, FULL_PRECISION))
    for size in (1e-20, 1.0, 1e3, 1e6, 1e20):
        yield random.normal(size=relaxation.lp.height) * size, int(random.integers(2, 45))


def check_package():
    """Returns how many bounds and how many absurdities were proved."""
    random, counts = np.random.default_rng(0), np.zeros(2, int)
    for problem in models(4, 60, FAMILIES):
        data = problem.data.relaxed()
        if not suits_floats(formulation := formulate(ModelFacts(data))):
            continue
        relaxation, point = Relaxation(formulation, Budget()), reals("x", len(data.cost))
        safe, offers = SafeBounds(relaxation), list(proposals(relaxation, random))
        bounds = [fact.side for offer in offers if (fact := safe.cost_bound(*offer))]
        absurd = [offer for offer in offers if safe.absurdity(*offer)]
        known = list(constraints(data, point))
        require(not absurd or not find_model(known, "QF_LIRA"), "an absurd model has no point")
        cost = inner(list(map(term, data.minimized_cost())), point)
        cheaper = z3.Or([cost < term(bound) for bound in bounds])
        require(not find_model([*known, cheaper], "QF_LIRA"), "no point is below a bound")
        counts += len(bounds), len(absurd)
    return counts


@pytest.mark.parametrize(("height", "width"), [(1, 1), (2, 3), (5, 4)])
def test_the_cost_is_the_weighted_rows_and_a_residual(height, width):
    check_identity(height, width)


def test_each_term_is_bounded_by_the_side_that_its_sign_calls_for():
    check_term(lambda weight, lower, upper: z3.If(weight > 0, lower, upper))


def test_the_bounds_of_the_package_are_true():
    bounds, absurdities = check_package()
    assert bounds >= 200 and absurdities >= 3


def test_false_variant_the_residual_may_be_dropped():
    with pytest.raises(Refuted):
        check_identity(2, 2, charged=0)


def test_false_variant_the_lower_side_always_serves():
    with pytest.raises(Refuted):
        check_term(lambda weight, lower, upper: lower)


def test_false_variant_the_bound_may_be_rounded_to_a_double(monkeypatch):
    def in_doubles(*arguments, combine=SafeBounds.combine, **options):
        found = combine(*arguments, **options)
        return found and found._replace(bound=to_rational(to_float(found.bound), "binary"))

    monkeypatch.setattr(SafeBounds, "combine", in_doubles)
    with pytest.raises(Refuted):
        check_package()
