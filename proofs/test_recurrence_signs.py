"""``stays_positive`` is right about every term of a recurrent sequence.

Statement. If a sequence obeys some linear recurrence of order ``d`` and ``stays_positive`` accepts
its first ``2 d`` terms, all its terms are positive, or at least zero if that was asked.

Argument. What a trial recurrence leaves over obeys the true one, so it is zero for ever if it is
zero ``d`` times; thus ``2 d`` terms give the shortest recurrence. Its roots at zero affect only
terms that have been seen. For the rest, one of three things is shown.

- The tail is zero or geometric, and two of its terms are right.
- The root 1 is double. The differences then obey a shorter recurrence, and are shown by the same
  means to be at least zero, so the sequence never falls.
- The roots are simple, so a term is a sum of geometric modes. One root is real and exceeds all
  others in size, and its mode outweighs the sum of their sizes at a term that has been seen. Then
  it does so at the next, and so on. These comparisons are between rigorous balls.

Check. Z3 proves the step of each induction. On seeded recurrences, rational and with a root, every
promise of the package holds for 40 terms.
"""

from functools import partial

import pytest
import z3

from proofs.support.logic import Refuted, inner, prove, reals
from proofs.support.sequences import check_promise
from raycoord_exact.arithmetic.surds import sign
from raycoord_exact.walking.divergence.recurrences import stays_positive


def check_leftover_stays_zero(order, zeros):
    true, trial, terms = reals("c", order), reals("e", order), reals("x", order)
    while len(terms) <= 2 * order:
        terms.append(inner(true, terms[-order:]))
    left = [terms[t + order] - inner(trial, terms[t : t + order]) for t in range(order + 1)]
    follows = z3.simplify(left[order] - inner(true, left[:order]), som=True) == 0
    prove([], follows)
    left = reals("y", order)
    prove([y == 0 for y in left[:zeros]], inner(true, left) == 0)


def check_the_leading_mode_keeps_its_lead(order, root_leads=True):
    (mode, *sizes), (root, *others) = reals("m", order), reals("r", order)
    known = [mode > sum(sizes), root > 0, *(x >= 0 for x in sizes + others)]
    known += [root > other for other in others if root_leads]
    prove(known, root * mode > inner(sizes, others))


def are_positive(terms, strictly=True):
    return all(sign(term) >= strictly for term in terms)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_twice_the_order_of_terms_give_the_recurrence(order):
    check_leftover_stays_zero(order, zeros=order)


def test_a_geometric_tail_keeps_its_sign():
    first, later, ratio = reals("x", 3)
    prove([first > 0, ratio * first > 0, later > 0], ratio * later > 0)
    prove([first > 0, ratio * first >= 0, later >= 0], ratio * later >= 0)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_the_leading_mode_keeps_its_lead(order):
    check_the_leading_mode_keeps_its_lead(order)


@pytest.mark.parametrize("strictly", [True, False])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_the_promises_of_the_package_hold(order, strictly):
    promises, holds = (partial(f, strictly=strictly) for f in (stays_positive, are_positive))
    assert check_promise(order, promises, holds) >= 10


def test_false_variant_fewer_terms_are_enough():
    with pytest.raises(Refuted):
        check_leftover_stays_zero(2, zeros=1)


def test_false_variant_the_largest_mode_need_not_have_the_largest_root():
    with pytest.raises(Refuted):
        check_the_leading_mode_keeps_its_lead(2, root_leads=False)


def test_false_variant_the_terms_seen_are_enough():
    with pytest.raises(Refuted):
        check_promise(2, are_positive, are_positive)
