"""A random model under construction, built round a point that is known to be feasible."""

from __future__ import annotations

from collections.abc import Mapping
from random import Random

from flint import fmpq

from raycoord_exact.arithmetic.rationals import dot
from raycoord_exact.model.data import Side
from raycoord_exact.model.problem import Problem

Coefficients = Mapping[int, fmpq]


class Sketch:
    """Starts as ``n`` variables, most of them boxed. ``add_row`` keeps ``point`` feasible."""

    def __init__(self, random: Random, n: int) -> None:
        self.random = random
        self.cost: list[fmpq] = []
        self.lower: list[Side] = []
        self.upper: list[Side] = []
        self.integer: list[bool] = []
        self.point: list[fmpq] = []
        self.rows: list[tuple[Coefficients, Side, Side]] = []
        integer_share = random.choice((0, 0.5, 0.5, 1, 1))
        for _ in range(n):
            lower = random.choice((0, 0, 0, 1, -random.randint(1, 9)))
            upper = lower + random.choice((1, 3, 10, 20))
            value = random.randint(lower, upper)
            bound = None if random.random() < 0.12 else upper
            self.add_variable(lower, bound, value, integer=random.random() < integer_share)

    def add_variable(self, lower: int, upper: int | None, value: int, *, integer: bool) -> int:
        """Append a variable with a small random cost; return its position."""
        self.cost.append(fmpq(self.random.randint(-9, 9)))
        self.lower.append(fmpq(lower))
        self.upper.append(None if upper is None else fmpq(upper))
        self.integer.append(integer)
        self.point.append(fmpq(value))
        return len(self.cost) - 1

    def small(self, size: int = 9) -> fmpq:
        """A non-zero integer of either sign."""
        return fmpq(self.random.choice((-1, 1)) * self.random.randint(1, size))

    def power_of_ten(self, lowest: int, highest: int) -> fmpq:
        """Ten to a random exponent."""
        return fmpq(10) ** self.random.randint(lowest, highest)

    def coefficients(self, size: int = 9) -> dict[int, fmpq]:
        """Small integers on a random choice of variables, now and then on just one."""
        n = len(self.cost)
        count = 1 if self.random.random() < 0.1 else self.random.randint(min(n, 2), min(n, 6))
        chosen = self.random.sample(range(n), count)
        return {j: self.small(size) for j in sorted(chosen)}

    def activity(self, row: Coefficients) -> fmpq:
        """The row's value at ``point``."""
        return dot(row, self.point)

    def add_row(self, row: Coefficients, slack: fmpq | int) -> None:
        """Add ``<=``, ``>=`` or a range, which ``point`` satisfies with ``slack`` to spare."""
        lower, upper = self.activity(row) - slack, self.activity(row) + slack
        sides = [(None, upper), (lower, None)] * 3 + [(lower, upper + self.random.randint(0, 5))]
        self.rows.append((row, *self.random.choice(sides)))

    def add_plain_rows(self, fewest: int, most: int) -> None:
        """Add rows of small integers."""
        for _ in range(self.random.randint(fewest, most)):
            self.add_row(self.coefficients(), self.random.randint(0, 12))

    def finish(self, *, maximize: bool | None = None) -> Problem:
        """The model, its rows shuffled; the sense is random unless given."""
        self.random.shuffle(self.rows)
        return Problem(
            self.cost,
            [row for row, _, _ in self.rows],
            row_lower=[lower for _, lower, _ in self.rows],
            row_upper=[upper for _, _, upper in self.rows],
            lower=self.lower,
            upper=self.upper,
            integer=self.integer,
            maximize=self.random.random() < 0.5 if maximize is None else maximize,
            constant=self.small(50) if self.random.random() < 0.15 else 0,
        )
