import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

from raycoord_exact import InputError
from raycoord_exact.arithmetic import rationals


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.1, fmpq(1, 10)),
        (np.float32(0.1), fmpq(1, 10)),
        (np.int64(2**62 + 1), fmpq(2**62 + 1)),
        (np.array(0.5), fmpq(1, 2)),
        (1e23, fmpq(10**23)),
        (Decimal("-1.25E+2"), fmpq(-125)),
        (Fraction(2, 6), fmpq(1, 3)),
        (sympy.Rational(2, 7), fmpq(2, 7)),
        (fmpz(5), fmpq(5)),
        (" 7/2 ", fmpq(7, 2)),
        ("1D2", fmpq(100)),
        ("-.5e-1", fmpq(-1, 20)),
    ],
)
def test_every_number_type_is_read_exactly(value, expected):
    assert rationals.to_rational(value) == expected


def test_binary_floats_are_the_double_itself():
    assert rationals.to_rational(0.1, "binary") == fmpq(3602879701896397, 2**55)


@pytest.mark.parametrize(
    "value", [float("nan"), float("inf"), "1/0", "", ".", "1,5", "1e999999999999", None, 1j]
)
def test_what_is_not_a_rational_is_refused(value):
    with pytest.raises(InputError):
        rationals.to_rational(value)


def test_long_numbers_convert_without_touching_the_interpreter_limit():
    limit = sys.get_int_max_str_digits()
    text = "7" * 6000 + "/" + "1" + "0" * 5000
    assert rationals.to_text(rationals.to_fraction(rationals.parse_rational(text))) == text
    assert sys.get_int_max_str_digits() == limit


@given(st.integers(), st.integers(0, 30), st.integers(0, 30))
def test_a_decimal_that_ends_is_written_exactly(top, twos, fives):
    value = fmpq(top, 2**twos * 5**fives)
    assert rationals.parse_rational(rationals.to_decimal_text(value)) == value


def test_a_third_has_no_decimal():
    assert rationals.to_decimal_text(fmpq(1, 3)) is None


def test_brief_text_marks_what_it_rounds():
    assert rationals.to_brief_text(fmpq(-1, 3)) == "-1/3"
    assert rationals.to_brief_text(fmpq(10) ** 400 / 3) == "~3.33333333333e+399"
    assert rationals.to_brief_text(fmpq(1, 4), width=0) == "~0.25"
