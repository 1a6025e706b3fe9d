"""How large an input may be before it is refused."""

from __future__ import annotations

from dataclasses import dataclass

from raycoord_exact.arithmetic.rationals import MAX_DIGITS, MAX_EXPONENT
from raycoord_exact.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ReadLimits:
    """Caps that keep a small hostile file from costing much time or memory.

    - ``max_bytes``: the size of a file after decompression.
    - ``max_expansion``: how many times larger than its file compressed data may grow.
    - ``max_digits``: the length of one number.
    - ``max_exponent``: the magnitude of a decimal exponent.
    - ``max_count``: any count that a certificate declares.
    """

    max_bytes: int = 2**31
    max_expansion: int = 250
    max_digits: int = MAX_DIGITS
    max_exponent: int = MAX_EXPONENT
    max_count: int = 100_000_000

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, bool) or not isinstance(value, int) or value < 1:
                raise InputError(f"{name}={value!r} must be a positive integer")


def resolve_limits(limits: object) -> ReadLimits:
    """The limits that a ``limits=`` argument stands for."""
    if limits is None:
        return ReadLimits()
    if not isinstance(limits, ReadLimits):
        raise InputError(
            f"limits={limits!r} must be a ReadLimits, such as ReadLimits(max_digits=9)"
        )
    return limits


def how_to_raise(limit: str) -> str:
    """The end of a message about the field ``limit``."""
    return f"raise it with --{limit.replace('_', '-')} or ReadLimits({limit}=...)"
