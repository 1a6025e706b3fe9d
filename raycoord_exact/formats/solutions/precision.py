"""How far an unknown writer rounded its numbers, going by their text.

A file is taken to be rounded only as far as all its numbers agree, and never more coarsely than
``%g`` and ``%f`` round. Anything shorter, such as ``2.5``, is taken at its word.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

_FEWEST = 6
"""The significant digits of ``%g``, and the decimal places of ``%f``."""

_DECIMAL = re.compile(r"[^0-9.]?([0-9]*+)\.?([0-9]*+)([a-z].+)?", re.IGNORECASE)


class Numeral(NamedTuple):
    """A number's text. ``digits`` run from the first that is not zero to the last one printed."""

    digits: str
    decimals: int
    has_exponent: bool
    of_integer: bool

    @property
    def is_whole(self) -> bool:
        """Whether it is written as a plain integer."""
        return not self.decimals and not self.has_exponent

    @property
    def looks_rounded(self) -> bool:
        """A plain integer does only as ``%g`` prints one, and not if it is a round number."""
        if self.is_whole:
            return len(self.digits) == _FEWEST and self.digits[-1] != "0" and not self.of_integer
        return len(self.digits) >= _FEWEST


def numeral(text: str, *, of_integer: bool = False) -> Numeral | None:
    """``None`` for ``p/q``. ``of_integer`` says that it is the value of an integer variable."""
    match = _DECIMAL.fullmatch(text)
    if match is None:
        return None
    return Numeral((match[1] + match[2]).lstrip("0"), len(match[2]), bool(match[3]), of_integer)


def shown_precision(numerals: Sequence[Numeral | None]) -> tuple[int | None, int | None]:
    """The significant digits or else the decimal places that were kept; ``None`` if all were."""
    shown = [number for number in numerals if number is not None]
    if not shown or len(shown) < len(numerals):
        return None, None
    if decimals := _fixed_decimals([n for n in shown if not (n.of_integer and n.is_whole)]):
        return None, decimals
    most = max(len(number.digits) for number in shown)
    is_rounded = any(number.looks_rounded for number in shown if len(number.digits) == most)
    return most if is_rounded else None, None


def _fixed_decimals(shown: Sequence[Numeral]) -> int | None:
    """The decimal places that all have, unless a count of significant digits explains as much."""
    places, lengths = {n.decimals for n in shown}, {len(n.digits) for n in shown}
    if len(places) != 1 or min(places) < _FEWEST or any(n.has_exponent for n in shown):
        return None
    return min(places) if len(lengths) > 1 or min(lengths) < _FEWEST else None
