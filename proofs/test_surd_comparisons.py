"""Comparisons of surds are decidable.

Statement. For a number ``q_0 + (q_1 sqrt(m_1) + ... + q_k sqrt(m_k)) / D`` as the package holds
it, "is zero" and "is an integer" can be read off the coefficients, and ``sign`` and ``floor`` end
with the true value.

Argument. ``sqrt(u)`` is a rational multiple of ``sqrt(v)`` exactly when ``u v`` is a square, and
such roots are merged. Roots of numbers with different square-free parts are linearly independent
over the rationals (Besicovitch's theorem, which is assumed here). ``D`` holds one root that the sum
leaves out, so ``D`` and the other roots are independent too. Hence the number is rational only if
``q_1 ... q_k`` vanish, and is then held as a plain rational. Any other number has a positive
distance from zero and from every integer. Its balls contain it and shrink to it as the precision
grows, so one of them excludes those values, and that ball's sign and floor are the number's.

Check. The package's roots have the rank that SymPy's square-free parts call for, and hidden
cancellations give plain rationals. Integer square roots with a known error confirm ``sign`` and
``floor`` on quotients that miss an integer by less than 1e-200.
"""

import math
from itertools import product

import pytest
import sympy
from flint import fmpq, fmpq_mat
from sympy.ntheory.factor_ import core

from proofs.support.logic import Refuted, inner, require
from proofs.support.samples import symbolic
from raycoord_exact.arithmetic import surds

SQUARES = [fmpq(top, bottom) for top in range(1, 41) for bottom in (1, 3, 8)]
SQUARES += [value * 1_000_003**2 for value in SQUARES[:20]]


def check_rank(class_of):
    roots = surds.square_roots(SQUARES)
    require(symbolic(roots) == symbolic(SQUARES).applyfunc(sympy.sqrt), "the roots are right")
    rows = [surds.coefficients(root) for root in roots]
    padded = [row + [0] * (max(map(len, rows)) - len(row)) for row in rows]
    require(fmpq_mat(padded).rank() == len(set(map(class_of, SQUARES))), "the rank is right")


def check_near_ties(radicands, floor=surds.floor):
    """The divisor exceeds 1, so roots cut after 500 places put ``close`` within 1e-490."""
    roots = surds.square_roots(map(fmpq, radicands))
    cut = [fmpq(math.isqrt(m * 10**1000), 10**500) for m in radicands]
    top, bottom = [3, -1, 2][: len(roots)], [1, 5, -1][: len(roots)]
    (value,) = surds.quotients([inner(roots, top)], inner(roots, bottom))
    close = inner(cut, top) / inner(cut, bottom)
    for digits, side in product((3, 30, 200), (1, -1)):
        near = fmpq((close * 10**digits).floor() + (side < 0), 10**digits)
        assert inner(cut, bottom) > 1 and (close - near) * side * 10**490 > 1
        require(surds.sign(value - near) == side, "the sign is right")
        require(floor(value - near + 7) == (7 if side > 0 else 6), "the floor is right")


def test_roots_are_merged_exactly_when_they_are_dependent():
    check_rank(lambda value: core(int(value.p * value.q)))


def test_a_hidden_rational_is_held_as_one():
    two, eight, three, twelve = surds.square_roots(map(fmpq, (2, 8, 3, 12)))
    assert eight - two * 2 == fmpq(0)
    first, second = surds.quotients([eight, twelve], two + three)
    assert not surds.is_integer(first) and surds.is_integer(first + second) and first + second == 2


@pytest.mark.parametrize("radicands", [(2, 3), (5, 8, 18), (2, 3, 6), (2, 5, 13)])
def test_sign_and_floor_are_true_near_a_tie(radicands):
    check_near_ties(radicands)


def test_false_variant_roots_of_different_numbers_are_independent():
    with pytest.raises(Refuted):
        check_rank(lambda value: value)


def test_false_variant_doubles_decide():
    with pytest.raises(Refuted):
        check_near_ties((2, 3), floor=lambda value: int(float(value)))
