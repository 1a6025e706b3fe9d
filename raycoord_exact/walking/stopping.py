"""What ends a walk before a step: an integer point, or a state that has occurred before."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from raycoord_exact.arithmetic.surds import Real, fingerprint, is_integer


class History:
    """Watches the point change one coordinate at a time, at a cost that does not grow with ``n``.

    A state is filed under a hash of its point; the hash only proposes, and a repeat is confirmed by
    comparing every coordinate that has changed since.
    """

    def __init__(self, point: Sequence[Real], axes: Iterable[int]) -> None:
        self._point = list(point)
        self._fractional = {j for j in axes if not is_integer(point[j])}
        self._replaced: list[tuple[int, Real]] = []
        self._hash = 0
        self._visits: dict[tuple[int, int], list[int]] = {}

    def is_at_integer_point(self) -> bool:
        """Whether every integer variable has an integer value."""
        return not self._fractional

    def visit(self, turn: int) -> int | None:
        """Note the present point and ``turn``; if they occurred before, after how many steps."""
        earlier = self._visits.setdefault((turn, self._hash), [])
        for steps in earlier:
            then = dict(reversed(self._replaced[steps:]))
            if all(self._point[axis] == value for axis, value in then.items()):
                return steps
        earlier.append(len(self._replaced))
        return None

    def record(self, axis: int, value: Real) -> None:
        """Note a step."""
        before, self._point[axis] = self._point[axis], value
        self._replaced.append((axis, before))
        self._hash ^= hash((axis, fingerprint(before))) ^ hash((axis, fingerprint(value)))
        (self._fractional.discard if is_integer(value) else self._fractional.add)(axis)
