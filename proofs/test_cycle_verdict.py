"""The verdict ``cycle`` is sound.

Statement. If a walk ends with ``cycle``, the paper's rules never stop on that model.

Argument. The next point and turn are a function of the present ones. The verdict says that the
state after step ``j`` is that after an earlier step ``i``. By induction the state after ``j + k``
steps is that after ``i + k``, so every later state is one of those between ``i`` and ``j``. The
walk has stepped from each of them, so none is integer and each has a landing. It remains that
``History`` reports only true repeats: its hash only proposes, and it compares each coordinate that
has changed since with the value that it had before its first change.

Check. On every sequence of four steps on two axes with three values, ``History``
reports exactly the true repeats, also when all hashes collide. Each seeded verdict is replayed for
three times its length by ``make_step``, which keeps no state.
"""

from itertools import product

import pytest
from flint import fmpq

from proofs.support.logic import Refuted, require
from proofs.support.replaying import running_states
from proofs.support.samples import walks
from raycoord_exact.arithmetic.surds import square_roots
from raycoord_exact.walking import paper, stopping

VALUES = [fmpq(1, 2), fmpq(1, 3), *square_roots([fmpq(2)])]


class BlindToTheTurn(stopping.History):
    def visit(self, turn):
        return super().visit(0)


def check_history(make_history):
    for steps in product(product(range(2), VALUES), repeat=4):
        point, seen = [VALUES[0]] * 2, []
        history = make_history(point, range(2))
        for count, (axis, value) in enumerate([*steps, steps[0]]):
            state = (tuple(point), count % 2)
            expected = seen.index(state) if state in seen else None
            require(history.visit(count % 2) == expected, f"the repeats of {steps} are reported")
            seen.append(state)
            point[axis] = value
            history.record(axis, value)


def check_verdicts(size, count):
    cycling = [walk for walk in walks(size, count, max_steps=30) if walk.outcome == "cycle"]
    for walk in cycling:
        found = running_states(walk, 3 * walk.steps)
        require(set(found[walk.steps :]) <= set(found[: walk.steps]), "no state is new")
    return len(cycling)


def test_history_reports_exactly_the_repeats():
    check_history(stopping.History)


def test_history_does_not_rest_on_its_hash(monkeypatch):
    monkeypatch.setattr(stopping, "fingerprint", lambda value: 0)
    check_history(stopping.History)


@pytest.mark.parametrize("size", [2, 3])
def test_a_cycling_walk_goes_round_for_ever(size):
    assert check_verdicts(size, 150) >= 2


def test_false_variant_the_same_point_is_enough(monkeypatch):
    with pytest.raises(Refuted):
        check_history(BlindToTheTurn)
    monkeypatch.setattr(paper, "History", BlindToTheTurn)
    with pytest.raises(Refuted):
        check_verdicts(2, 40)
