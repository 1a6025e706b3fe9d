"""The independent square roots that a family of surds is written in."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import mul
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly, fmpz

from raycoord_exact.arithmetic.rationals import ONE

# Taken out of a radicand only so that it reads better; nothing depends on it.
_SMALL_SQUARES = (4, 9, 25, 49, 121, 169)


class Radicals:
    """The roots and the divisor that a family of surds shares.

    ``radicands[0]`` is the root left out of every sum, and ``divisor[0]`` is not zero.
    """

    def __init__(self, radicands: Sequence[fmpz], divisor: Sequence[fmpq]) -> None:
        self.radicands = tuple(radicands)
        self.divisor = tuple(divisor)
        self._units: dict[int, list[Any]] = {}

    def units(self, precision: int) -> list[Any]:
        """Balls round 1 and each ``sqrt(m_k) / D``."""
        if precision not in self._units:
            with ctx.workprec(precision):
                roots = [arb(radicand).sqrt() for radicand in self.radicands]
                divisor = sum(map(mul, roots, self.divisor))
                self._units[precision] = [arb(1), *(root / divisor for root in roots[1:])]
        return self._units[precision]

    @cached_property
    def is_undivided(self) -> bool:
        """Whether ``D`` is 1."""
        return self.radicands[0] == 1 and self.divisor == (ONE,)

    @cached_property
    def divisor_text(self) -> str:
        """``D`` as text that SymPy parses."""
        return sum_text(self.divisor, self.radicands)

    def matches(self, other: Radicals) -> bool:
        """Whether coefficients mean the same in both."""
        return self is other or (self.radicands, self.divisor) == (other.radicands, other.divisor)

    def __reduce__(self) -> tuple[Any, ...]:
        return Radicals, (self.radicands, self.divisor)


def sum_text(factors: Iterable[fmpq], radicands: Iterable[fmpz]) -> str:
    """``2*sqrt(3) - 1/2``, as SymPy parses it."""
    terms = (
        str(q) if m == 1 else f"{q}*sqrt({m})" if abs(q) != 1 else f"{'-' * (q < 0)}sqrt({m})"
        for q, m in zip(factors, radicands, strict=False)
        if q
    )
    return " + ".join(terms).replace("+ -", "- ")


def root_terms(top: fmpz, bottom: fmpz, radicands: list[fmpz]) -> Any:
    """``sqrt(top / bottom)`` as a multiple of one of ``radicands``, which grows if it must."""
    radicand = top * bottom
    place = next((k for k, m in enumerate(radicands) if (radicand * m).is_square()), None)
    if place is None:
        place, reduced = len(radicands), radicand
        for square in _SMALL_SQUARES:
            while reduced % square == 0:
                reduced //= square
        radicands.append(reduced)
    known = radicands[place]
    return fmpq_poly([0] * place + [fmpq((radicand * known).isqrt(), bottom * known)])
