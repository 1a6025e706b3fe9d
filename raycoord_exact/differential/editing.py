"""Changed copies of a problem's numbers, for mutating, shrinking and judging."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from flint import fmpq

from raycoord_exact.model.data import ProblemData, Side

T = TypeVar("T")


def with_entry(values: tuple[T, ...], position: int, value: T) -> tuple[T, ...]:
    """Replace one entry, or append it if ``position`` is the length."""
    return (*values[:position], value, *values[position + 1 :])


def with_row(
    data: ProblemData, position: int, row: Mapping[int, fmpq], lower: Side, upper: Side
) -> ProblemData:
    """Replace one row, or append it if ``position`` is the number of rows."""
    return replace(
        data,
        rows=with_entry(data.rows, position, {j: row[j] for j in sorted(row) if row[j]}),
        row_lower=with_entry(data.row_lower, position, lower),
        row_upper=with_entry(data.row_upper, position, upper),
    )


def keep_rows(data: ProblemData, kept: Sequence[int]) -> ProblemData:
    """Only the rows at these positions."""
    return replace(
        data,
        rows=tuple(data.rows[i] for i in kept),
        row_lower=tuple(data.row_lower[i] for i in kept),
        row_upper=tuple(data.row_upper[i] for i in kept),
    )


def map_numbers(data: ProblemData, change: Callable[[fmpq], fmpq]) -> ProblemData:
    """Apply ``change`` to every cost, coefficient, side and bound, and to the constant."""

    def sides(values: tuple[Side, ...]) -> tuple[Side, ...]:
        return tuple(None if value is None else change(value) for value in values)

    return replace(
        data,
        cost=tuple(map(change, data.cost)),
        rows=tuple({j: new for j, a in row.items() if (new := change(a))} for row in data.rows),
        row_lower=sides(data.row_lower),
        row_upper=sides(data.row_upper),
        lower=sides(data.lower),
        upper=sides(data.upper),
        constant=change(data.constant),
    )
