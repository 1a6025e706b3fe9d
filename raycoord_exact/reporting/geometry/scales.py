"""Axes for rationals of any size: even ones, and signed logarithmic ones."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO, to_brief_text, to_float
from raycoord_exact.reporting.geometry.scene import SIZE, Axis

_TEN = fmpq(10)
_DECIMALS = Context(prec=32, Emin=MIN_EMIN, Emax=MAX_EMAX)
_MOST_TICKS = 7
_LONGEST_TICK = 100_000
"""Ticks more than this many intervals from zero are counted from a base, given in the name."""

_WIDE_RANGE = 2.5
"""Values that spread over more decades than this get a logarithmic axis."""


def log10(value: fmpq) -> float:
    """Of the magnitude of a value that is not zero, also past the range of doubles."""
    return math.log10(abs(int(value.p))) - math.log10(int(value.q))


def number_text(value: fmpq) -> str:
    """A short decimal, such as ``2.5`` or ``3e53``; ``≈`` marks one that was rounded."""
    if value.q == 1 and abs(value) < 10**6:
        return str(value).replace("-", "−")
    shift = 29 - math.floor(log10(value))
    scaled = value * _TEN**shift
    exact = scaled.q == 1
    number = Decimal(f"{scaled}e{-shift}" if exact else to_brief_text(value, 0)[1:])
    number = number.normalize(_DECIMALS)
    digits, size = len(number.as_tuple().digits), number.adjusted()
    plain = -4 <= size < max(6, digits + 3)
    shown = f"{number:f}" if plain else f"{number:e}".replace("e+", "e")
    return "≈" * (not exact) + shown.replace("-", "−")


def shifted_name(name: str, base: fmpq) -> str:
    """The name of a quantity that is counted from ``base``."""
    return f"{name} {'−' if base > 0 else '+'} {number_text(abs(base))}" if base else name


class EvenScale:
    """``low`` to ``high``, evenly. With ``whole``, ticks are integers where enough of them fit."""

    def __init__(self, low: fmpq, high: fmpq, *, whole: bool = False) -> None:
        self.low, self.high, self._whole = low, high, whole
        self.factor = SIZE / (high - low)

    def place(self, value: fmpq) -> float:
        """The position in a panel."""
        return to_float((value - self.low) * self.factor)

    def axis(self, name: str) -> Axis:
        """Ticks at round values."""
        interval = self._interval()
        first, last = (self.low / interval).ceil(), (self.high / interval).floor()
        base = ZERO
        if abs(first) >= _LONGEST_TICK:
            base = ((first + last) // 2 + 5) // 10 * 10 * interval
        values = [(first + k) * interval for k in range(int(last - first) + 1)]
        ticks = [(round(self.place(value)), number_text(value - base)) for value in values]
        crowded = len(ticks) > 5 and max(len(text) for _, text in ticks) > 6
        return Axis(shifted_name(name, base), ticks[::2] if crowded else ticks)

    def _interval(self) -> fmpq:
        least = (self.high - self.low) / _MOST_TICKS
        power = _TEN ** math.floor(log10(least))
        interval = next(power * k for k in (1, 2, 5, 10, 20) if power * k >= least)
        return max(interval, ONE) if self._whole and self.high - self.low >= 2 else interval


class SignedLogScale:
    """Even within ``10^unit`` of zero, and logarithmic beyond, on both sides."""

    def __init__(self, values: Sequence[fmpq], unit: int) -> None:
        self._unit = unit
        low, high = self._decades(min(values)), self._decades(max(values))
        low, high = min(low, 0.0), max(high, 0.0)
        margin = 0.07 * (high - low)
        self._low, self._high = low - margin, high + margin

    def place(self, value: fmpq) -> float:
        """The position in a panel."""
        return (self._decades(value) - self._low) * SIZE / (self._high - self._low)

    def axis(self, name: str) -> Axis:
        """Ticks at zero and at powers of ten."""
        stride = math.ceil((self._high - self._low) / (_MOST_TICKS - 1))
        powers = [_TEN ** (self._unit + stride * k) for k in range(1, _MOST_TICKS)]
        values = sorted([ZERO, *powers, *(-power for power in powers)])
        ticks = [(round(self.place(value)), number_text(value)) for value in values]
        return Axis(f"{name} (log scale)", [tick for tick in ticks if 0 <= tick[0] <= SIZE])

    def _decades(self, value: fmpq) -> float:
        if not value:
            return 0.0
        size = log10(value) - self._unit
        return (size if size > 16 else math.log10(1 + 10**size)) * (1 if value > 0 else -1)


def even_scale(values: Sequence[fmpq], *, whole: bool = False) -> EvenScale:
    """A scale that holds the values, with a margin."""
    low, high = min(values), max(values)
    margin = (high - low) / 14 or ONE
    return EvenScale(low - margin, high + margin, whole=whole)


def scale_from_zero(
    values: Sequence[fmpq], others: Sequence[fmpq] = (), ignored: float = 0.0
) -> EvenScale | SignedLogScale:
    """It holds zero, the values and the others.

    It tells from zero all but the smallest ``ignored`` share of the values. The others get no say
    in that: they are a float walk's, whose zeros are rounding errors.
    """
    held = [ZERO, *values, *others]
    if sizes := sorted(log10(value) for value in values if value):
        smallest, largest = sizes[int(ignored * len(sizes))], log10(max(map(abs, held)))
        if largest - smallest > _WIDE_RANGE:
            return SignedLogScale(held, math.floor(smallest - (largest - smallest) / 12))
    return even_scale(held)
