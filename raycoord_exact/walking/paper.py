"""The paper's rules from the basis on: ray, start, order, then steps until something stops them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.surds import height_bits, to_number
from raycoord_exact.walking.basis import find_basis
from raycoord_exact.walking.divergence.finding import find_divergence
from raycoord_exact.walking.halfspaces import HalfSpace, first_violated, integer_axes
from raycoord_exact.walking.order import axis_order, first_turn
from raycoord_exact.walking.ray import bisector_ray, naive_ray
from raycoord_exact.walking.result import Outcome, Step, Walk, ending_at
from raycoord_exact.walking.start import start_point
from raycoord_exact.walking.step import Position
from raycoord_exact.walking.stopping import History

MAX_BITS = 20_000
"""A coordinate longer than this ends the walk with ``step-limit``."""


def follow_paper(walk: Walk, spaces: Sequence[HalfSpace], vertex: Sequence[fmpq]) -> Walk:
    """Carry on a walk that has reached a vertex which is not integer."""
    data, options = walk.problem.data, walk.options
    basis = find_basis(spaces, vertex)
    direction = (naive_ray if options.ray == "naive" else bisector_ray)(basis)
    walk = replace(walk, basis=basis, direction=tuple(map(to_number, direction)))
    start = start_point(data, vertex, direction, ahead=options.start == "ray")
    if start is None:
        reason = "the ray meets no plane through the rounded vertex"
        return replace(walk, outcome="no-start", reason=reason)
    order = axis_order(direction, integer_axes(data))
    point = tuple(map(to_number, start.point))
    walk = replace(walk, start=point, start_axis=start.axis, order=tuple(order))
    return _Stepper(walk, spaces, Position(basis, start.point)).run()


class _Stepper:
    """The loop of the paper's figure 6. It ends because the number of steps is limited."""

    def __init__(self, walk: Walk, spaces: Sequence[HalfSpace], position: Position) -> None:
        self._walk = walk
        self._spaces = spaces
        self._position = position
        self._trace: list[Step] = []

    def run(self) -> Walk:
        walk, position, trace = self._walk, self._position, self._trace
        history = History(position.point, integer_axes(walk.problem.data))
        turn = first_turn(walk.order, position.point)
        turns = walk.order[turn:] + walk.order[:turn]
        while not history.is_at_integer_point():
            if (earlier := history.visit(turn)) is not None:
                return self._end("cycle", f"the point and turn are those after step {earlier}")
            if proof := find_divergence(position.basis, turns, trace, position.point):
                reason = f"a stretch of {len(proof.clips)} steps provably repeats for ever"
                return replace(self._end("diverges", reason), proof=proof)
            if len(trace) == walk.options.max_steps:
                return self._end("step-limit", f"the limit of {len(trace)} steps was reached")
            axis = walk.order[turn].axis
            rounded, boundary, landed = position.step_in_place(walk.order[turn])
            if landed is None:
                assert boundary is not None
                name, label = walk.problem.variable_names[axis], boundary.label(walk.problem)
                return self._end("no-intersection", f"a step along {name} is parallel to {label}")
            trace.append(
                Step(axis, {axis: to_number(rounded)}, boundary, {axis: to_number(landed)})
            )
            history.record(axis, landed)
            if height_bits(landed) > MAX_BITS and not history.is_at_integer_point():
                return self._end("step-limit", f"a coordinate grew past {MAX_BITS} bits")
            turn = (turn + 1) % len(turns)
        if violated := first_violated(self._spaces, position.point):
            return self._end("escaped", f"the integer point misses {violated.label(walk.problem)}")
        return self._end("found", "the point is integer and satisfies the whole model")

    def _end(self, outcome: Outcome, reason: str) -> Walk:
        walk = replace(self._walk, trace=tuple(self._trace))
        return ending_at(walk, self._position.point, outcome, reason)
