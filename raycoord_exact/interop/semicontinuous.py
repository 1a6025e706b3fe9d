"""Writes "zero, or between the bounds" with an integer switch, so that proofs stay linear."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO
from raycoord_exact.model.data import ProblemData, Side


def with_switches(data: ProblemData, columns: Iterable[int]) -> ProblemData:
    """Let each of ``columns`` also be zero. New variables and rows come after the old ones.

    ``lower·z <= x <= upper·z`` with ``z`` in {0, 1} does it for finite bounds. A half-line
    needs no big-M: ``[l, inf)`` is the union of ``[l·z, 2l·z]`` over all integers ``z >= 1``.
    """
    lower, upper = list(data.lower), list(data.upper)
    rows: list[dict[int, fmpq]] = []
    for j in columns:
        low, up = lower[j], upper[j]
        ends = _ends(low, up)
        if ends is None:
            continue
        rows += [{j: ONE, len(lower): -end} if end else {j: ONE} for end in ends]
        lower[j] = None if low is None else min(low, ZERO)
        upper[j] = None if up is None else max(up, ZERO)
        lower.append(ZERO)
        upper.append(None if low is None or up is None else ONE)
    count = len(rows) // 2
    return replace(
        data,
        cost=data.cost + (ZERO,) * count,
        rows=data.rows + tuple(rows),
        row_lower=data.row_lower + (ZERO, None) * count,
        row_upper=data.row_upper + (None, ZERO) * count,
        lower=tuple(lower),
        upper=tuple(upper),
        integer=data.integer + (True,) * count,
    )


def _ends(lower: Side, upper: Side) -> tuple[fmpq, fmpq] | None:
    """The interval for a switch of 1, or ``None`` if the bounds already allow zero."""
    if lower is not None and lower > 0:
        return lower, 2 * lower if upper is None else upper
    if upper is not None and upper < 0:
        return 2 * upper if lower is None else lower, upper
    return None
