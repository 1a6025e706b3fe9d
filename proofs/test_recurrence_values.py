"""``is_never_integer`` and ``is_never_periodic`` are right about a recurrent sequence.

Statement. If a sequence obeys some rational linear recurrence of order ``d`` and one of these
functions accepts its first ``2 d`` terms, no term is an integer, or no tail is periodic.

Argument. The rational part and the factor of each root obey the recurrence separately, and
``test_recurrence_signs.py`` shows how the shortest one is found. A term is not an integer if:

- the factor of a root keeps its sign, so that the term is irrational; or
- the recurrence has integer factors, so that it maps fractional parts to fractional parts, and
  these have come back to an earlier state without a zero; or
- a prime is in the denominator of the newest product strictly more often than in any other. It is
  then in the sum's as often, and the next window of terms meets the same conditions.

A tail of period ``k`` obeys ``x^k - 1``. The shortest recurrence divides that, but for roots at
zero, so it has only simple cyclotomic factors; any other factor excludes a period.

Check. Z3 proves the step of the induction on the prime. On seeded recurrences, rational and with a
root, every promise of the package holds for 40 terms.
"""

import pytest
import z3

from proofs.support.logic import Refuted, prove
from proofs.support.sequences import check_promise
from raycoord_exact.arithmetic.surds import is_integer
from raycoord_exact.walking.divergence.recurrences import is_never_integer, is_never_periodic


def check_depths_grow(order, allowance=0):
    """A depth counts the prime in a denominator. Index 0 is the newest term and its factor."""
    factors, terms = z3.IntVector("f", order), z3.IntVector("x", order)
    rate, ages = factors[0], range(1, order)

    def is_ready(window):
        return z3.And(window[0] > 0, *(window[k] <= window[0] - k * rate for k in ages))

    known = [rate > 0, is_ready(terms), *(factors[k] < (k + 1) * rate + allowance for k in ages)]
    newest = rate + terms[0]
    alone = [factors[k] + terms[k] < newest for k in ages]
    prove(known, z3.And(*alone, is_ready([newest, *terms])), "QF_LIRA")


def are_fractional(terms):
    return not any(map(is_integer, terms))


def have_no_period(terms):
    """A recurrence of order 4 or less has no period above 12."""
    return all(terms[-12:] != terms[-12 - period : -period] for period in range(1, 13))


@pytest.mark.parametrize("order", [1, 2, 3, 4, 8])
def test_a_prime_in_the_denominator_gets_deeper(order):
    check_depths_grow(order)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_the_promises_of_the_package_hold(order):
    assert check_promise(order, is_never_integer, are_fractional) >= 10
    assert check_promise(order, is_never_periodic, have_no_period) >= 10


def test_false_variant_the_newest_product_may_tie():
    with pytest.raises(Refuted):
        check_depths_grow(2, allowance=1)


def test_false_variant_the_terms_seen_are_enough():
    with pytest.raises(Refuted):
        check_promise(2, are_fractional, are_fractional)
    with pytest.raises(Refuted):
        check_promise(2, lambda terms: len(set(terms)) == len(terms), have_no_period)
