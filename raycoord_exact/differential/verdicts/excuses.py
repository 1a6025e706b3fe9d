"""The neighbouring models whose right answer a float solver may give instead."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO, Floats, to_rational
from raycoord_exact.differential.editing import map_numbers
from raycoord_exact.differential.verdicts.tolerances import Tolerances
from raycoord_exact.model.data import ProblemData, Side


def in_doubles(data: ProblemData, floats: Floats) -> ProblemData:
    """Every number rounded to the nearest double, or to that double's shortest decimal.

    Raises ``OverflowError`` if a number is past the range of doubles.
    """

    def nearest(value: fmpq) -> fmpq:
        return to_rational(int(value.p) / int(value.q), floats)

    return map_numbers(data, nearest)


def loosened(data: ProblemData, tolerances: Tolerances) -> ProblemData:
    """A model that holds every point accepted within tolerance, once its integers are rounded."""

    def widen(side: Side, sign: int, row: Mapping[int, fmpq]) -> Side:
        if side is None:
            return None
        movable = sum((abs(a) for j, a in row.items() if data.integer[j]), ZERO)
        return side + sign * (tolerances.slack(abs(side)) + tolerances.integrality * movable)

    def all_widened(
        sides: Sequence[Side], sign: int, rows: Sequence[Mapping[int, fmpq]]
    ) -> tuple[Side, ...]:
        return tuple(widen(side, sign, row) for side, row in zip(sides, rows, strict=True))

    units = [{j: ONE} for j in range(len(data.cost))]
    return replace(
        data,
        row_lower=all_widened(data.row_lower, -1, data.rows),
        row_upper=all_widened(data.row_upper, 1, data.rows),
        lower=all_widened(data.lower, -1, units),
        upper=all_widened(data.upper, 1, units),
    )


def charged_for_moving(data: ProblemData, point: Sequence[fmpq], price: fmpq) -> ProblemData:
    """The model in which each unit that a variable moves from ``point`` costs ``price``.

    Whatever still beats ``point`` here was not hidden by a reduced cost below ``price``. The
    variables added after the model's own are the moves up and down.
    """
    n = len(point)
    moves = tuple({j: ONE, n + 2 * j: -ONE, n + 2 * j + 1: ONE} for j in range(n))
    return replace(
        data,
        cost=data.cost + (-price if data.maximize else price,) * (2 * n),
        rows=data.rows + moves,
        row_lower=(*data.row_lower, *point),
        row_upper=(*data.row_upper, *point),
        lower=data.lower + (ZERO,) * (2 * n),
        upper=data.upper + (None,) * (2 * n),
        integer=data.integer + (False,) * (2 * n),
    )
