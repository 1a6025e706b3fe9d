"""The verdict ``diverges`` is sound.

Statement. If ``never_stops`` accepts a proof, the paper's rules from its point never reach an
integer point, always have a landing, and never meet a state twice.

Argument. The proof names a stretch of steps, each clipped by a given row or landing on an integer
that moves by a fixed shift in each repeat. Follow that pattern blindly. A repeat is then one linear
map of ``(1, t, P)``, where ``t`` counts repeats. Once ``d + 1`` such states are dependent, all
later ones are in the same way, so every affine quantity at a fixed place in the stretch obeys a
recurrence of order ``d``; ``test_recurrence_signs.py`` and ``test_recurrence_values.py`` apply.

By induction on its steps the walk follows the pattern, since for each place and every ``t`` either

- the pattern's integer is more than 0 and at most 1 ahead, so it is the rounded value, and the
  slacks there select the pattern's row, or none; or
- the pattern's row is the most violated after a move of 1, and weakly so after a move of 0. Slacks
  are linear in the move, so it is after every move between, and the landing depends on no more.

At each place one coordinate is never an integer, or is trapped between two. One coordinate has no
periodic tail, and a walk that met a state twice would have one.

Check. SymPy shows that a dependence carries on, and Z3 proves both cases. Seeded verdicts are
replayed far past their proof by ``make_step``, which shares no code with the checker. Every stretch
of walks that bounce for long and then stop is offered as a proof, and none is accepted.
"""

import pytest
import sympy
import z3

from proofs.support import rule
from proofs.support.algebra import generic, require_identity
from proofs.support.logic import Refuted, prove, reals, require
from proofs.support.replaying import running_states, states
from proofs.support.samples import models, walks
from raycoord_exact.arithmetic.surds import sign
from raycoord_exact.walking.divergence import checking
from raycoord_exact.walking.divergence.proof import Divergence
from raycoord_exact.walking.walker import walk_exactly


def check_dependence_carries_on(size, drift=0):
    repeat, factors, sequence = generic("a", size, size), generic("c", 2), [generic("v", size)]
    for _ in range(3):
        sequence.append(repeat * sequence[-1] + drift * sympy.ones(size, 1))
    left = [sequence[t + 2] - sympy.Matrix.hstack(*sequence[t : t + 2]) * factors for t in (0, 1)]
    require_identity(left[1], repeat * left[0])


def check_clipped_alike(size, at_rest=True):
    slacks, column, move = reals("s", size), reals("a", size), z3.Real("u")
    for k in range(size):
        known = [move > 0, move <= 1, rule.is_worst(k, rule.after(slacks, column, 1))]
        known += [slacks[k] <= slack for slack in (0, *slacks) if at_rest]
        prove(known, rule.is_worst(k, rule.after(slacks, column, move)))


def check_verdicts(size, count, ray):
    walked = walks(size, count, ray=ray, max_steps=12 * size)
    diverging = [walk for walk in walked if walk.outcome == "diverges"]
    for walk in diverging:
        found = running_states(walk, 4 * walk.steps)
        require(len(set(found)) == len(found), "no state occurs twice")
        require(checking.check_divergence(walk), "the proof can be checked again")
    return len(diverging)


def forged_proofs(walk):
    """Each stretch of one or two rounds, with the shift that the next round shows."""
    trace = walk.trace
    for step, (point, _) in enumerate(states(walk, min(walk.steps - 5, 12))):
        for length in (2, 4):
            shift = [0, 0]
            for now, later in zip(trace[step : step + 2], trace[step + length :], strict=False):
                shift[now.axis] = int(later.rounded[now.axis] - now.rounded[now.axis])
            stretch = trace[step : step + length]
            clips = tuple(s.clipped_by and s.clipped_by.number for s in stretch)
            turns = sorted(walk.order, key=lambda turn: turn.axis != stretch[0].axis)
            yield turns, Divergence(step, point, clips, tuple(shift))


@pytest.fixture(scope="module")
def forgeries():
    walked = (walk_exactly(problem, start="ray") for problem in models(2, 16, ["narrow-cones"]))
    stopped = [walk for walk in walked if walk.outcome == "found" and walk.steps > 5]
    return [(walk.basis.half_spaces, *forged) for walk in stopped for forged in forged_proofs(walk)]


def check_forgeries(forgeries):
    for forgery in forgeries:
        require(not checking.never_stops(*forgery), f"a walk that stops has no proof {forgery[2]}")


@pytest.mark.parametrize("size", [3, 4])
def test_a_dependence_between_states_carries_on(size):
    check_dependence_carries_on(size)


def test_an_integer_up_to_one_ahead_is_the_rounded_value():
    x, (first, second) = z3.Real("x"), z3.Ints("m n")
    prove([z3.And(x < k, k <= x + 1) for k in (first, second)], first == second, "QF_LIRA")


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_row_that_clips_both_ends_clips_every_move_between(size):
    check_clipped_alike(size)


@pytest.mark.parametrize(("size", "ray"), [(2, "bisector"), (3, "bisector"), (3, "naive")])
def test_a_diverging_walk_goes_on_past_its_proof(size, ray):
    assert check_verdicts(size, 32, ray) >= 2


def test_no_proof_is_accepted_for_a_walk_that_stops(forgeries):
    assert len(forgeries) >= 100
    check_forgeries(forgeries)


def test_false_variant_the_state_needs_no_constant_entry():
    with pytest.raises(Refuted):
        check_dependence_carries_on(2, drift=1)


def test_false_variant_the_longest_move_is_enough():
    with pytest.raises(Refuted):
        check_clipped_alike(2, at_rest=False)


def test_false_variant_signs_that_have_held_so_far_hold_for_ever(forgeries, monkeypatch):
    def so_far(terms, strictly=True):
        return all(sign(term) >= strictly for term in terms)

    monkeypatch.setattr(checking, "stays_positive", so_far)
    with pytest.raises(Refuted):
        check_forgeries(forgeries)
