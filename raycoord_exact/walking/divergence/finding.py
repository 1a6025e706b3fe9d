"""Guess a repeating stretch from the trace. Only the checker decides whether the guess holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from raycoord_exact.arithmetic.surds import Real, to_number
from raycoord_exact.walking.basis import Basis
from raycoord_exact.walking.divergence.checking import never_stops
from raycoord_exact.walking.divergence.proof import Divergence
from raycoord_exact.walking.order import Turn
from raycoord_exact.walking.result import Step

MAX_VARIABLES = 30
"""Checking a guess takes about ``n^4`` operations, so none is made in a larger model."""

_FIRST_ROUND = 8


def find_divergence(
    basis: Basis, turns: Sequence[Turn], trace: Sequence[Step], point: Sequence[Real]
) -> Divergence | None:
    """A checked proof for the walk that ``trace`` has brought to ``point``, if one is found.

    Guesses are made after 8, 12, 16, 24, 32, 48, ... rounds of all the axes, whatever the step
    limit, so raising the limit never changes an outcome other than ``step-limit``.
    """
    rounds, rest = divmod(len(trace), len(turns))
    if rest or rounds < _FIRST_ROUND or rounds // (rounds & -rounds) > 3:
        return None
    if len(point) > MAX_VARIABLES:
        return None
    recent = trace[-(rounds * 3 // 4) * len(turns) :]
    clips = [step.clipped_by and step.clipped_by.number for step in recent]
    targets = [int(value.__floor__()) for step in recent for value in step.rounded.values()]
    for length in dict.fromkeys(_likely_lengths(clips, targets, len(turns))):
        shift = [0] * len(point)
        for back, (axis, _) in enumerate(reversed(turns), start=1):
            shift[axis] = targets[-back] - targets[-back - length]
        numbers = tuple(map(to_number, point))
        proof = Divergence(len(trace), numbers, tuple(clips[-length:]), tuple(shift))
        if never_stops(basis.half_spaces, turns, proof):
            return proof
    return None


def _likely_lengths(
    clips: Sequence[int | None], targets: Sequence[int], width: int
) -> Iterator[int]:
    """The period of the whole motion; then that of the clips alone, and its double for a point
    that swings from side to side."""
    moves = [after - before for before, after in zip(targets, targets[width:], strict=False)]
    if length := _period(list(zip(clips[width:], moves, strict=True)), width):
        yield length
    if length := _period(clips, width):
        yield from (k for k in (length, 2 * length) if k + width <= len(clips))


def _period(items: Sequence[object], width: int) -> int | None:
    """The least multiple of ``width`` with which ``items`` repeat, if they do so at least once."""
    lengths = range(width, len(items) // 2 + 1, width)
    return next((length for length in lengths if items[length:] == items[:-length]), None)
