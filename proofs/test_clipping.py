"""A clipped step lands on the boundary.

Statement. Let ``Q`` be ``P`` with coordinate ``i`` moved to the next integer in its direction. If
``Q`` is in the cone, the step ends there. Otherwise let ``k`` be the first of the most negative
slacks at ``Q``. If ``M[k, i] = 0`` the step has no landing; if not, it changes coordinate ``i``
alone and ends where slack ``k`` is exactly zero. That point need not be in the cone.

Argument. Moving coordinate ``i`` by ``u`` turns slack ``s_k`` into ``s_k - u M[k, i]``, which is
zero for exactly one ``u`` if ``M[k, i]`` is not zero, and does not depend on ``u`` if it is.

Check. ``Position.step_in_place`` and ``round_coordinate`` run on unknown reals, and Z3 proves the
statement on each path. A step sees the other coordinates only through the slacks, so they are
zero here and the limits are arbitrary. ``sign`` and ``floor`` are replaced by their meaning, which
``test_surd_comparisons.py`` checks. In more dimensions, every step of seeded walks obeys the rule.
"""

import pytest
import z3

from proofs.support import rule
from proofs.support.logic import Refuted, prove, reals, require
from proofs.support.samples import walks
from proofs.support.unknowns import Sign, Unknown, prove_on_every_path, term
from raycoord_exact.walking import basis, step
from raycoord_exact.walking.halfspaces import HalfSpace
from raycoord_exact.walking.order import Turn


@pytest.fixture
def on_unknowns(monkeypatch):
    for module in (basis, step):
        monkeypatch.setattr(module, "to_real", lambda value: value)
    monkeypatch.setattr(step, "sign", Sign)
    monkeypatch.setattr(step, "floor", Unknown.floor)


def check_rounding(rounding, up):
    def run(path):
        value, heading = path.real("x"), 1 if up else -1
        rounded = term(rounding(value, up))
        length = heading * (rounded - term(value))
        return z3.And(z3.IsInt(rounded), length > 0, length <= 1)

    prove_on_every_path(run, "QF_LIRA")


def check_step(size, monkeypatch):
    def run(path):
        start, full = path.real("x"), path.real("full")
        monkeypatch.setattr(step, "round_coordinate", lambda value, up: value + full)
        column = [path.real(f"a{k}") for k in range(size)]
        slacks = [path.real(f"s{k}") for k in range(size)]
        spaces = [
            HalfSpace(k, {0: a} if a else {}, slacks[k] + a * start, "row", k, "upper", False)
            for k, a in enumerate(column)
        ]
        position = step.Position(basis.Basis(spaces), [start] + [0] * (size - 1))
        move = position.step_in_place(Turn(0, True))
        seen = list(map(term, slacks)), list(map(term, column)), term(full)
        if move.landed is None:
            return rule.is_parallel(move.clipped_by.number, *seen)
        assert position.point[0] is move.landed and not any(position.point[1:])
        if move.clipped_by is None:
            return rule.is_free(*seen, term(move.landed - start))
        return rule.is_clipped(move.clipped_by.number, *seen, term(move.landed - start))

    prove_on_every_path(run)


def check_walks(size):
    for walk in walks(size, 6, ray="naive", max_steps=8):
        for (axis, *_), before, rounded, landed in walk.legs():
            ends = term(rounded[axis]), term(landed[axis])
            obeys = rule.step_of(walk.basis.half_spaces, list(map(term, before)), axis, *ends)
            require(z3.is_true(z3.simplify(obeys)), f"the step from {before} obeys the rule")


@pytest.mark.parametrize("up", [True, False])
def test_rounding_goes_to_the_next_integer(on_unknowns, up):
    check_rounding(step.round_coordinate, up)


@pytest.mark.parametrize("size", [1, 2])
def test_the_step_obeys_the_rule_on_every_real_input(on_unknowns, monkeypatch, size):
    check_step(size, monkeypatch)


@pytest.mark.parametrize("size", [3, 5])
def test_the_steps_of_walks_obey_the_rule(size):
    check_walks(size)


def test_false_variant_the_least_violated_boundary_clips(monkeypatch):
    monkeypatch.setattr(step, "min", max, raising=False)
    with pytest.raises(Refuted):
        check_walks(3)


def test_false_variant_rounding_up_is_the_ceiling():
    with pytest.raises(Refuted):
        check_rounding(lambda value, up: -(-value).floor(), True)


def test_false_variant_a_tolerance_in_the_test_of_the_slacks(on_unknowns, monkeypatch):
    monkeypatch.setattr(step, "sign", lambda value: Sign(value + "1/10000000000"))
    with pytest.raises(Refuted):
        check_step(1, monkeypatch)


def test_false_variant_a_clipped_step_from_inside_stays_inside():
    slacks, column, (full, made) = reals("s", 2), reals("a", 2), reals("u", 2)
    hypotheses = [rule.inside(slacks), rule.is_clipped(0, slacks, column, full, made)]
    with pytest.raises(Refuted):
        prove(hypotheses, rule.inside(rule.after(slacks, column, made)))
