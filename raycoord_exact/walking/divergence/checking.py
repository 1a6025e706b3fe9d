"""The checker of a proof of divergence. It shares no stepping code with the walk.

While the steps follow the proof's pattern, one repeat is a fixed affine map of the point and of
the repeat's number ``t``. So every affine quantity, taken at the same place in each repeat, obeys
a linear recurrence, and each decision of the rules is the sign of such a quantity. If all those
signs hold for every ``t``, the walk follows the pattern for ever, by induction on its steps.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle, zip_longest
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.arithmetic.surds import Real, coefficients, floor, sign, to_real
from raycoord_exact.walking.divergence.proof import Divergence
from raycoord_exact.walking.divergence.recurrences import (
    is_never_integer,
    is_never_periodic,
    stays_positive,
)
from raycoord_exact.walking.halfspaces import HalfSpace, is_integer_point
from raycoord_exact.walking.order import Turn, turns_from
from raycoord_exact.walking.result import Walk


class _Phase(NamedTuple):
    """One step of the stretch, with the point and slacks before it in each of the first repeats."""

    turn: Turn
    clip: HalfSpace | None
    points: list[list[Real]]
    slacks: list[list[Real]]


def check_divergence(walk: Walk) -> bool:
    """Whether the walk's proof holds: the rules lead from its start to a point that never stops."""
    proof = walk.proof
    if proof is None or walk.basis is None or walk.start is None:
        return False
    spaces, point = walk.basis.half_spaces, [to_real(x) for x in walk.start]
    turns = turns_from(walk.order, point)
    for _, turn in zip(range(proof.step), cycle(turns), strict=False):
        if is_integer_point(point, (axis for axis, _ in turns)):
            return False
        target = _moved(point, turn.axis, _next_integer(point[turn.axis], turn.up))
        worst = min(spaces, key=lambda space: space.slack(target))
        if sign(worst.slack(target)) < 0 and turn.axis not in worst.normal:
            return False
        point = _onto(worst, target, turn.axis) if sign(worst.slack(target)) < 0 else target
    place = proof.step % len(turns)
    reached = point == [to_real(x) for x in proof.point]
    return reached and never_stops(spaces, turns[place:] + turns[:place], proof)


def never_stops(spaces: Sequence[HalfSpace], turns: Sequence[Turn], proof: Divergence) -> bool:
    """Whether the proof holds in the cone ``spaces``, with ``turns`` taken from ``proof.point``."""
    phases = _follow_pattern(spaces, turns, proof)
    if phases is None:
        return False
    axes = [axis for axis, _ in turns]
    return (
        all(_decision_holds(spaces, phase, proof.shift[phase.turn.axis]) for phase in phases)
        and all(_is_fractional(phase, axes, proof.shift) for phase in phases)
        # A walk that met a state twice would be periodic from there on.
        and any(is_never_periodic(_column(phases[0], axis)) for axis in axes)
    )


def _follow_pattern(
    spaces: Sequence[HalfSpace], turns: Sequence[Turn], proof: Divergence
) -> list[_Phase] | None:
    """Apply the pattern blindly for ``2 d + 1`` repeats, where ``d`` is the recurrence's order."""
    by_number = {space.number: space for space in spaces}
    if not proof.clips or len(proof.clips) % len(turns) or len(proof.shift) != len(proof.point):
        return None
    phases = []
    for turn, number in zip(cycle(turns), proof.clips):
        clip = None if number is None else by_number.get(number)
        if number is not None and (clip is None or turn.axis not in clip.normal):
            return None
        phases.append(_Phase(turn, clip, [], []))
    point = [to_real(x) for x in proof.point]
    slacks = [space.slack(point) for space in spaces]
    order, repeat = 0, 0
    while not order or repeat <= 2 * order:
        for phase in phases:
            phase.points.append(point)
            phase.slacks.append(slacks)
            axis, up = phase.turn
            target: Real
            if phase.clip is None:
                target = _next_integer(phase.points[0][axis], up) + repeat * proof.shift[axis]
            else:
                target = point[axis] + slacks[spaces.index(phase.clip)] / phase.clip.normal[axis]
            move, point = target - point[axis], _moved(point, axis, target)
            slacks = [
                s - move * h.normal.get(axis, ZERO) for h, s in zip(spaces, slacks, strict=True)
            ]
        if not order and _are_dependent(phases[0].points):
            order = repeat
        repeat += 1
    return phases


def _are_dependent(points: Sequence[Sequence[Real]]) -> bool:
    """Whether the states ``(1, t, P)`` are dependent over Q. One linear map takes each to the next,
    so the dependence holds at every later ``t``, and it must appear within ``n + 3`` states."""
    rows: list[Sequence[fmpq]] = [[fmpq(1)] * len(points), [fmpq(t) for t in range(len(points))]]
    for values in zip(*points, strict=True):
        rows.extend(zip_longest(*map(coefficients, values), fillvalue=ZERO))
    matrix: Any = fmpq_mat([list(row) for row in rows])
    return bool(matrix.rank() < len(points))


def _decision_holds(spaces: Sequence[HalfSpace], phase: _Phase, shift: int) -> bool:
    """Either the rounded value is known in each repeat, or any move of up to 1 is clipped alike."""
    (axis, up), heading = phase.turn, fmpq(1 if phase.turn.up else -1)
    values = _column(phase, axis)
    slacks = list(zip(*phase.slacks, strict=True))

    def is_clipped_alike(moves: Sequence[Real], strictly: bool = True) -> bool:
        after = {
            space.number: [
                s - move * space.normal.get(axis, ZERO)
                for s, move in zip(terms, moves, strict=True)
            ]
            for space, terms in zip(spaces, slacks, strict=True)
        }
        return _is_worst(phase.clip, after, strictly)

    first = _next_integer(values[0], up)
    moves = [first + t * shift - x for t, x in enumerate(values)]
    lengths = [move * heading for move in moves]
    if stays_positive(lengths) and stays_positive([1 - x for x in lengths], strictly=False):
        return is_clipped_alike(moves)
    return (
        phase.clip is not None
        and is_clipped_alike([heading] * len(values))
        and is_clipped_alike([ZERO] * len(values), strictly=False)
    )


def _is_worst(clip: HalfSpace | None, slacks: dict[int, list[Real]], strictly: bool) -> bool:
    """Whether ``clip`` always has the most negative slack; with ``None``, that none is negative."""
    if clip is None:
        return all(stays_positive(terms, strictly=False) for terms in slacks.values())
    worst = slacks[clip.number]
    return stays_positive([-slack for slack in worst], strictly=strictly) and all(
        stays_positive(
            [slack - least for slack, least in zip(terms, worst, strict=True)],
            strictly=strictly and number < clip.number,
        )
        for number, terms in slacks.items()
        if number != clip.number
    )


def _is_fractional(phase: _Phase, axes: Sequence[int], shift: Sequence[int]) -> bool:
    """Whether one coordinate is never an integer at this place in the stretch."""
    columns = ((_column(phase, axis), shift[axis]) for axis in axes)
    return any(is_never_integer(values) or _is_trapped(values, move) for values, move in columns)


def _is_trapped(values: Sequence[Real], shift: int) -> bool:
    """Whether the values stay strictly between two consecutive integers that move by ``shift``."""
    first = floor(values[0])
    parts = [x - (first + t * shift) for t, x in enumerate(values)]
    return stays_positive(parts) and stays_positive([1 - part for part in parts])


def _column(phase: _Phase, axis: int) -> list[Real]:
    return [point[axis] for point in phase.points]


def _next_integer(value: Real, up: bool) -> fmpq:
    below = floor(value)
    return below + 1 if up else below - 1 if below == value else below


def _moved(point: Sequence[Real], axis: int, value: Real) -> list[Real]:
    return [*point[:axis], value, *point[axis + 1 :]]


def _onto(space: HalfSpace, point: Sequence[Real], axis: int) -> list[Real]:
    return _moved(point, axis, point[axis] + space.slack(point) / space.normal[axis])
