"""Words as counts, indices, rationals and sparse vectors, within the reading limits."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence

from flint import fmpq

from raycoord_exact.arithmetic.rationals import parse_rational
from raycoord_exact.checker.constraints import NOTHING, Number, Rejected, Vector, reduced
from raycoord_exact.checker.words import quoted
from raycoord_exact.errors import InputError
from raycoord_exact.formats.limits import ReadLimits, how_to_raise

# Python converts 640 digits whatever the process's setting; longer numbers go through FLINT.
_SHORT = 640
_COUNT_DIGITS = 18
_PLAIN = re.compile(rb"-?[0-9]+(?:/[1-9][0-9]*)?")
_DECIMAL = rb"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?"
_NUMBER = re.compile(_DECIMAL + rb"(?:/(?=\+?[0.]*[1-9])" + _DECIMAL + rb")?")
_ALL_PLAIN = re.compile(rb"(?:-?[0-9]++(?:/[1-9][0-9]*+)?+ )*+")


def read_count(word: bytes, limits: ReadLimits) -> int:
    """A declared count. Nothing is allocated for it in advance."""
    if not word.isdigit():
        raise Rejected(f"{quoted(word)} is not a count")
    if len(word) > _COUNT_DIGITS or (count := int(word)) > limits.max_count:
        raise InputError(
            f"the count {quoted(word)} is past the limit of {limits.max_count}; "
            + how_to_raise("max_count")
        )
    return count


def read_index(word: bytes, size: int) -> int:
    """An index below ``size``."""
    if not word.isdigit() or len(word) > _COUNT_DIGITS:
        raise Rejected(f"{quoted(word)} is not an index")
    if (index := int(word)) >= size:
        raise Rejected(f"index {index} is out of range: it must be below {size}")
    return index


def read_indices(words: Sequence[bytes], size: int) -> list[int]:
    """Indices below ``size``."""
    if b"".join(words).isdigit() and max(map(len, words)) <= _COUNT_DIGITS:
        indices = list(map(int, words))
        if max(indices) < size:
            return indices
    return [read_index(word, size) for word in words]


def read_number(word: bytes, limits: ReadLimits) -> Number:
    """A rational, as an ``int`` if it is whole."""
    if len(word) <= _SHORT and len(word) <= limits.max_digits and _PLAIN.fullmatch(word):
        top, _, bottom = word.partition(b"/")
        return fmpq(int(top), int(bottom)) if bottom else int(top)
    if not _NUMBER.fullmatch(word):
        raise Rejected(f"{quoted(word)} is not a number")
    try:
        value = parse_rational(word.decode(), limits.max_digits, limits.max_exponent)
    except InputError as error:
        limit = "max_digits" if len(word) > limits.max_digits else "max_exponent"
        raise InputError(f"{error.cause}; {how_to_raise(limit)}") from None
    return int(value.p) if value.q == 1 else value


def read_vector(pairs: Sequence[bytes], size: int, limits: ReadLimits) -> Vector:
    """Alternating indices and values. An index may not be repeated: readers disagree on that."""
    if not pairs:
        return NOTHING
    indices = read_indices(pairs[::2], size)
    numerators, denominator = _over_common_denominator(pairs[1::2], limits)
    terms = dict(zip(indices, numerators, strict=True))
    if len(terms) < len(indices):
        [(repeated, _)] = Counter(indices).most_common(1)
        raise Rejected(f"index {repeated} is listed twice")
    return reduced(terms, denominator)


def _over_common_denominator(words: Sequence[bytes], limits: ReadLimits) -> tuple[list[int], int]:
    """Short ``p`` and ``p/q`` words, the bulk of any proof, are read without making rationals."""
    text = b" ".join(words) + b" "
    if max(map(len, words)) > min(_SHORT, limits.max_digits) or not _ALL_PLAIN.fullmatch(text):
        values = [fmpq(read_number(word, limits)) for word in words]
        denominator = _least_multiple({int(value.q) for value in values}, limits)
        return [int(value.p * (denominator // value.q)) for value in values], denominator
    if b"/" not in text:
        return list(map(int, words)), 1
    parts = [word.partition(b"/") for word in words]
    bottoms = {bottom: int(bottom or 1) for bottom in {part[2] for part in parts}}
    denominator = _least_multiple({*bottoms.values()}, limits)
    factors = {bottom: denominator // value for bottom, value in bottoms.items()}
    return [int(top) * factors[bottom] for top, _, bottom in parts], denominator


def _least_multiple(denominators: set[int], limits: ReadLimits) -> int:
    multiple = 1
    for denominator in denominators:
        multiple = math.lcm(multiple, denominator)
        if multiple.bit_length() > 4 * limits.max_digits:
            raise InputError(
                f"a common denominator is past the limit of {limits.max_digits} digits; "
                + how_to_raise("max_digits")
            )
    return multiple
