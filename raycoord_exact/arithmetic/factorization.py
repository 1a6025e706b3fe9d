"""Exact LU factors of a sparse square matrix, for solves with it and with its transpose."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from raycoord_exact.arithmetic.rationals import ONE, ZERO, primitive_scale
from raycoord_exact.arithmetic.sparse import Vector, add_multiple_in_place, sparse_dot, transpose

# Elimination hands the rest to FLINT once the cheapest pivot costs more than this. On Netlib's
# pilot and pilot87, 1000 was the fastest of 400, 1000 and 2500.
_FILL_LIMIT = 1000
_PRIME = 33554393


class SingularError(ArithmeticError):
    """Replacing ``columns`` with unit vectors on ``rows`` makes the matrix regular."""

    def __init__(self, rows: list[int], columns: list[int]) -> None:
        super().__init__("singular matrix")
        self.rows = rows
        self.columns = columns


class _Pivot(NamedTuple):
    row: int
    column: int
    value: fmpq
    rest_of_row: Vector
    multipliers: Vector


class Factorization:
    """Sparse elimination while fill stays low, then FLINT on the dense core that is left.

    ``poll`` is called between pivots, so that a caller can stop long work by raising.
    """

    def __init__(
        self, columns: Sequence[Mapping[int, fmpq]], poll: Callable[[], None] = lambda: None
    ) -> None:
        self._poll = poll
        active = _ActiveMatrix(columns)
        self._pivots = active.eliminate(_FILL_LIMIT, poll)
        self._core = _Core(active)
        if not self._core.is_surely_regular():
            self._pivots += active.eliminate(None, poll)
            if active.rows:
                raise SingularError(list(active.rows), list(active.columns))
            self._core = _Core(active)

    @cached_property
    def _lower_rows(self) -> list[tuple[int, Vector]]:
        """The rows of L in order. Solves gather, since a long sum then needs only one gcd."""
        rows: dict[int, Vector] = {pivot.row: {} for pivot in self._pivots}
        for pivot in self._pivots:
            for i, multiplier in pivot.multipliers.items():
                rows.setdefault(i, {})[pivot.row] = multiplier
        return [(i, row) for i, row in rows.items() if row]

    @cached_property
    def _upper_columns(self) -> list[tuple[int, Vector, fmpq]]:
        """The columns of U in order, each with its pivot; that is 1 for a column of the core."""
        values = {pivot.column: pivot.value for pivot in self._pivots}
        columns: dict[int, Vector] = {j: {} for j in values}
        for pivot in self._pivots:
            for j, entry in pivot.rest_of_row.items():
                columns.setdefault(j, {})[pivot.column] = entry
        return [(j, column, values.get(j, ONE)) for j, column in columns.items()]

    def solve(self, side: Mapping[int, fmpq]) -> Vector:
        """The ``x``, by column, with ``matrix·x = side``."""
        work = dict(side)
        for row, earlier in self._lower_rows:
            _subtract_dot_in_place(work, row, earlier)
        result, scale = self._core.solve(work, self._poll, transposed=False)
        for row, column, value, rest_of_row, _ in reversed(self._pivots):
            total = work[row] * scale if row in work else ZERO
            if rest_of_row:
                total -= sparse_dot(rest_of_row, result)
            if total:
                result[column] = total / value
        return result if scale is ONE else {k: v / scale for k, v in result.items()}

    def solve_transposed(self, side: Mapping[int, fmpq]) -> Vector:
        """The ``y``, by row, with ``y·matrix = side``."""
        work = dict(side)
        for column, earlier, value in self._upper_columns:
            if earlier:
                _subtract_dot_in_place(work, column, earlier)
            if column in work:
                work[column] /= value
        result, scale = self._core.solve(work, self._poll, transposed=True)
        for row, column, _, _, multipliers in reversed(self._pivots):
            total = work[column] * scale if column in work else ZERO
            if multipliers:
                total -= sparse_dot(multipliers, result)
            if total:
                result[row] = total
        return result if scale is ONE else {k: v / scale for k, v in result.items()}


def _subtract_dot_in_place(work: Vector, index: int, coefficients: Vector) -> None:
    if (product := sparse_dot(coefficients, work)) and (rest := work.pop(index, ZERO) - product):
        work[index] = rest


class _Core:
    """What elimination left, as a dense matrix with each row scaled to coprime integers."""

    def __init__(self, active: _ActiveMatrix) -> None:
        self._scales = {i: primitive_scale(row.values()) for i, row in active.rows.items()}
        self._columns = {j: k for k, j in enumerate(active.columns)}
        self._matrix: Any = fmpz_mat(len(self._columns), len(self._columns))
        for k, (i, row) in enumerate(active.rows.items()):
            for j, value in row.items():
                self._matrix[k, self._columns[j]] = (value * self._scales[i]).p

    def is_surely_regular(self) -> bool:
        """True if the rank is full modulo a prime, which proves it full over Q."""
        size = len(self._columns)
        return not size or bool(nmod_mat(self._matrix, _PRIME).rank() == size)

    def solve(
        self, work: Vector, poll: Callable[[], None], transposed: bool
    ) -> tuple[Vector, fmpq]:
        """The core's part of a solution times a scale that clears its denominators."""
        if transposed:
            side = [work.get(j, ZERO) for j in self._columns]
        else:
            side = [work.get(i, ZERO) * scale for i, scale in self._scales.items()]
        if not any(side):
            return {}, ONE
        poll()
        right: Any = fmpq_mat(len(side), 1, side)
        whole, divisor = right.numer_denom()
        matrix = self._matrix.transpose() if transposed else self._matrix
        numerators, denominator = matrix.solve(whole).numer_denom()
        factors = self._scales if transposed else dict.fromkeys(self._columns, ONE)
        pairs = zip(factors.items(), numerators.entries(), strict=True)
        return {k: factor * v for (k, factor), v in pairs if v}, fmpq(denominator * divisor)


class _ActiveMatrix:
    """The part not yet eliminated. The heaps hold (length, index) and may hold stale pairs."""

    def __init__(self, columns: Sequence[Mapping[int, fmpq]]) -> None:
        self.rows = dict(enumerate(transpose(columns, len(columns))))
        self.columns = {j: set(column) for j, column in enumerate(columns)}
        self._row_heap = sorted((len(row), i) for i, row in self.rows.items())
        self._column_heap = sorted((len(column), j) for j, column in self.columns.items())

    def eliminate(self, fill_limit: int | None, poll: Callable[[], None]) -> list[_Pivot]:
        """Pivot until no entry is left or the cheapest pivot passes ``fill_limit``."""
        pivots = []
        while (choice := self._choose()) is not None:
            fill, row, column = choice
            if fill_limit is not None and fill > fill_limit:
                break
            if fill:
                poll()
            pivots.append(self._pivot(row, column))
        return pivots

    def _choose(self) -> tuple[int, int, int] | None:
        """Markowitz's rule over the shortest column and the shortest row."""
        rows, columns = self.rows, self.columns
        j = _shortest(self._column_heap, columns)
        if j is None:
            return None
        if len(columns[j]) == 1:
            return 0, next(iter(columns[j])), j
        i = _shortest(self._row_heap, rows)
        assert i is not None
        entries = [(i, k) for k in rows[i]] + [(k, j) for k in columns[j]]
        return min(((len(rows[r]) - 1) * (len(columns[c]) - 1), r, c) for r, c in entries)

    def _pivot(self, row: int, column: int) -> _Pivot:
        rest = self.rows.pop(row)
        value = rest.pop(column)
        below = self.columns.pop(column)
        below.remove(row)
        multipliers = {}
        for i in below:
            target = self.rows[i]
            multipliers[i] = factor = target.pop(column) / value
            add_multiple_in_place(target, -factor, rest)
            heapq.heappush(self._row_heap, (len(target), i))
        for j in rest:
            members = self.columns[j]
            members.remove(row)
            for i in below:
                (members.add if j in self.rows[i] else members.discard)(i)
            heapq.heappush(self._column_heap, (len(members), j))
        return _Pivot(row, column, value, rest, multipliers)


def _shortest(heap: list[tuple[int, int]], lines: Mapping[int, Any]) -> int | None:
    """The index of the shortest non-empty line."""
    while heap:
        length, index = heap[0]
        if length and index in lines and len(lines[index]) == length:
            return index
        heapq.heappop(heap)
    return None
