"""One definition of "smaller", and the one place where a candidate is accepted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from flint import fmpq

from raycoord_exact.arithmetic.rationals import to_decimal_text
from raycoord_exact.model.data import ProblemData
from raycoord_exact.model.problem import Problem

Points = Sequence[Sequence[fmpq]]

Test = Callable[[Problem], Points | None]
"""``None`` if the fault is gone; else any points of the model that are worth knowing."""


class OutOfAttempts(Exception):
    """The shrinker has run the test as often as it may."""


class Shrinker:
    """``problem`` always passes the test, and only ever gets smaller; so shrinking ends."""

    def __init__(self, problem: Problem, points: Points, test: Test, attempts: int) -> None:
        self.problem, self.points = problem, points
        self.attempts = 0
        self._test, self._most_attempts = test, attempts
        self._size = size(problem.data)
        self._rejected: set[int] = set()

    @property
    def data(self) -> ProblemData:
        """The numbers of the smallest model so far."""
        return self.problem.data

    def consider(self, candidate: Problem | ProblemData) -> bool:
        """Take the candidate if it is smaller and still has the fault."""
        problem = candidate if isinstance(candidate, Problem) else self.problem.with_data(candidate)
        new_size, key = size(problem.data), hash(repr(problem.data))
        if not problem.data.cost or new_size >= self._size or key in self._rejected:
            return False
        if self.attempts == self._most_attempts:
            raise OutOfAttempts
        self.attempts += 1
        points = self._test(problem)
        if points is None:
            self._rejected.add(key)
            return False
        self.problem, self.points, self._size = problem, points, new_size
        return True


def size(data: ProblemData) -> tuple[int, int, int, int]:
    """Rows and variables; then what the LP file spells out; then its digits; then their sum."""
    numbers = list(_numbers(data))
    free = sum(lower is None for lower in data.lower)
    return (
        len(data.rows) + len(data.cost),
        len(numbers) + free + sum(data.integer) + data.maximize,
        sum(map(_length, numbers)),
        sum(int(abs(value.p) + value.q) + (value < 0) for value in numbers),
    )


def _numbers(data: ProblemData) -> Iterator[fmpq]:
    yield from (value for row in data.rows for value in row.values())
    yield from (value for value in (*data.cost, data.constant, *data.lower) if value)
    yield from (
        side for side in (*data.row_lower, *data.row_upper, *data.upper) if side is not None
    )


def _length(value: fmpq) -> int:
    """A zero digit counts half. A fraction with no decimal counts as a long one."""
    text = to_decimal_text(abs(value))
    return 20 + 2 * len(str(value)) if text is None else 2 * len(text) - text.count("0")
