"""Removes many things at once, then fewer, as delta debugging does."""

from __future__ import annotations

from collections.abc import Callable


def remove_in_chunks(count: Callable[[], int], remove: Callable[[range], bool]) -> None:
    """Offer runs of positions, halving their length down to one.

    Each sweep goes from the end, so a removal never moves a position that is still to come.
    """
    length = count()
    while length:
        for end in range(count(), 0, -length):
            remove(range(max(0, end - length), end))
        length = 0 if length == 1 else (length + 1) // 2
