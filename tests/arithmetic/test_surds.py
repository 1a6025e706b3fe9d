import math
import pickle
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from raycoord_exact.arithmetic.surds import (
    Surd,
    coefficients,
    floor,
    is_integer,
    quotients,
    real_to_brief_text,
    real_to_text,
    sign,
    square_roots,
    weighted_sum,
)

RADICANDS = [fmpq(k) for k in (1, 2, 3, 8, 12, 6)] + [fmpq(5, 7)]
FACTORS = st.lists(st.integers(-9, 9), min_size=len(RADICANDS), max_size=len(RADICANDS))


def both(factors):
    """The same sum of roots as a surd and in SymPy."""
    ours = weighted_sum(enumerate(map(fmpq, factors)), square_roots(RADICANDS))
    pairs = zip(factors, RADICANDS, strict=True)
    return ours, sum(k * sympy.sqrt(sympy.Rational(str(m))) for k, m in pairs)


def test_roots_merge_when_their_product_is_a_square():
    prime = 2**127 - 1
    two, eight, huge, nine = square_roots([fmpq(2), fmpq(8), fmpq(2 * prime**2), fmpq(9, 4)])
    assert eight == 2 * two
    assert huge - prime * two == 0
    assert nine == fmpq(3, 2)
    assert not is_integer(two)
    assert is_integer(eight - two * 2 + 5)


@given(FACTORS)
def test_sign_floor_and_text_agree_with_sympy(factors):
    ours, theirs = both(factors)
    assert sign(ours) == sympy.sign(theirs)
    assert floor(ours) == int(sympy.floor(theirs))
    assert sympy.expand(sympy.sympify(real_to_text(ours)) - theirs) == 0


@given(FACTORS, FACTORS)
def test_quotients_agree_with_sympy(top, bottom):
    (numerator, their_numerator), (divisor, their_divisor) = both(top), both(bottom)
    if divisor == 0:
        return
    quotient, three = quotients([numerator, divisor * 3], divisor)
    assert three == 3
    expected = (their_numerator / their_divisor).evalf(60)
    assert abs(sympy.sympify(real_to_text(quotient)).evalf(60) - expected) < 1e-50
    assert isinstance(quotient, Surd) or quotient * divisor == numerator


def test_a_sign_hidden_behind_a_thousand_digits():
    (root,) = square_roots([fmpq(2)])
    below = fmpq(math.isqrt(2 * 10**2000), 10**1000)
    assert below < root < below + fmpq(1, 10**1000)
    assert floor((root - below) * 10**1000 - 1) == -1
    assert math.floor(root * 10**1000) == math.isqrt(2 * 10**2000)
    assert 0 < float((root - below) * 10**1000) < 1


def test_a_surd_mixes_with_python_numbers():
    (root,) = square_roots([fmpq(2)])
    assert Fraction(7, 5) < root <= Fraction(3, 2)
    assert float(1 - root / Fraction(1, 2)) == pytest.approx(1 - 2 * math.sqrt(2))
    assert (math.floor(-root), math.ceil(-root), abs(-root)) == (-2, -1, root)
    assert root != Fraction(99, 70)
    assert coefficients(root + 3) == [3, 1]
    assert real_to_brief_text(root * 10**50 / 3) == "~4.71404520791e+49"


def test_a_surd_survives_pickling():
    two, three = square_roots([fmpq(2), fmpq(3)])
    (value,) = quotients([two], three + 1)
    copy = pickle.loads(pickle.dumps(value))
    assert copy == value
    assert hash(copy) == hash(value)
    assert copy - value == 0


def test_what_would_need_a_product_of_surds_is_refused():
    two, three = square_roots([fmpq(2), fmpq(3)])
    (quotient,) = quotients([two], three)
    with pytest.raises(TypeError, match="multiplied"):
        two * three
    with pytest.raises(TypeError, match="cannot be combined"):
        two + quotient
    with pytest.raises(TypeError, match="plain sums"):
        quotients([quotient], quotient)
