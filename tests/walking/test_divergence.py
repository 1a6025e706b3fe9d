from dataclasses import replace

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from raycoord_exact.walking import paper
from raycoord_exact.walking.divergence.checking import check_divergence, never_stops
from raycoord_exact.walking.divergence.proof import Divergence
from raycoord_exact.walking.divergence.recurrences import (
    is_never_integer,
    is_never_periodic,
    stays_positive,
)
from raycoord_exact.walking.order import turns_from
from raycoord_exact.walking.walker import walk_exactly
from tests.walking.models import CASES, cone, example, family

SMALL = st.fractions(-3, 3, max_denominator=4).map(lambda x: fmpq(x.numerator, x.denominator))


def unrolled(factors, first, count):
    terms = list(first)
    while len(terms) < count:
        terms.append(sum(c * x for c, x in zip(factors, terms[-len(first) :], strict=True)))
    return terms


@settings(max_examples=200)
@given(st.lists(st.tuples(SMALL, SMALL), min_size=1, max_size=3))
def test_claims_about_a_recurrence_hold_far_past_the_terms_seen(pairs):
    terms = unrolled(*zip(*pairs, strict=True), 80)
    seen = terms[: 2 * len(pairs)]
    assert not stays_positive(seen) or min(terms) > 0
    assert not stays_positive(seen, strictly=False) or min(terms) >= 0
    assert not is_never_integer(seen) or all(term.q > 1 for term in terms)
    repeats = any(terms[-8:] == terms[-8 - period : -period] for period in range(1, 13))
    assert is_never_periodic(seen) != repeats


@pytest.mark.parametrize(
    ("claim", "term", "expected"),
    [
        (stays_positive, lambda t: 3**t - 2**t + 1, True),
        (stays_positive, lambda t: 5 + 3 * t + fmpq(-1, 2) ** t, True),
        (stays_positive, lambda t: 10**9 - fmpq(101, 100) ** t, False),
        (stays_positive, lambda t: 10**9 - t, False),
        (stays_positive, lambda t: 10**9 + (-2) ** t, False),
        (is_never_integer, lambda t: fmpq(7, 3) ** (t + 1) + t, True),
        (is_never_integer, lambda t: fmpq(2**t, 7), True),
        (is_never_integer, lambda t: fmpq(2**t, 2**40), False),
        (is_never_integer, lambda t: fmpq(t + 1, 100), False),
    ],
)
def test_late_failures_are_foreseen(claim, term, expected):
    assert claim([fmpq(term(t)) for t in range(8)]) is expected


@pytest.fixture(scope="module")
def diverging():
    problems = family("cones", 150, 2) + family("cones", 80, 3) + family("cones", 20, 4)
    walks = [walk_exactly(problem, max_steps=100) for problem in problems]
    return [walk for walk in walks if walk.outcome == "diverges"]


def test_a_proved_walk_does_repeat_its_stretch_and_does_not_stop(diverging, monkeypatch):
    monkeypatch.setattr(paper, "find_divergence", lambda *_: None)
    assert len(diverging) > 15
    for walk in diverging:
        assert check_divergence(walk)
        longer = walk_exactly(walk.problem, max_steps=walk.steps + 150)
        assert longer.outcome == "step-limit"
        clips = [step.clipped_by and step.clipped_by.number for step in longer.trace[walk.steps :]]
        assert tuple(clips) == (walk.proof.clips * 150)[:150]


def test_an_altered_proof_is_rejected():
    walk = walk_exactly(example("never-converges"))
    proof = walk.proof
    assert check_divergence(walk)
    for change in (
        {"clips": proof.clips[::-1]},
        {"clips": (None, None)},
        {"clips": (7, 7)},
        {"clips": proof.clips[:1]},
        {"clips": ()},
        {"shift": ()},
        {"step": proof.step - 2},
        {"point": (proof.point[0] + 1, proof.point[1])},
    ):
        assert not check_divergence(replace(walk, proof=proof._replace(**change)))
    assert not check_divergence(walk_exactly(example("narrow")))


@pytest.mark.parametrize("case", [case for case in CASES if case["steps"] >= 2])
def test_no_stretch_of_a_walk_that_stops_passes_as_a_proof(case):
    problem = cone(case["maximize"], case["A"], case["b"])
    walk = walk_exactly(problem, ray=case["ray"], start=case["start"])
    size = len(walk.order)
    turns = turns_from(walk.order, walk.basis.from_slacks(walk.basis.to_slacks(walk.start)))
    clips = [step.clipped_by and step.clipped_by.number for step in walk.trace] * 2
    for number, leg in list(enumerate(walk.legs()))[::size]:
        shift = tuple(1 if up else -1 for _, up in sorted(turns))
        for guess in (shift, (0,) * size):
            proof = Divergence(number, leg.before, tuple(clips[number : number + size]), guess)
            assert not never_stops(walk.basis.half_spaces, turns, proof)


def test_a_stretch_that_repeats_shifted_by_an_integer_vector():
    rows = [[2, -2, 1], [-6, -4, 3], [1, 9, 0], [-5, -7, 2]]
    walk = walk_exactly(cone([-3, 33, 8], rows, [-5, "-41/2", "143/2", -49]), ray="naive")
    assert (walk.proof.clips, walk.proof.shift) == ((None, 1, None, 1, 1, None), (-1, 0, -2))
    assert check_divergence(walk)
    assert not check_divergence(replace(walk, proof=walk.proof._replace(shift=(-1, 0, -1))))


def test_a_point_that_closes_in_on_a_limit_without_reaching_it():
    problem = cone([-15, -1, -27], [[-6, -4, -6], [9, 8, -7], [-6, -3, 6]], [-1, 27, -2])
    walk = walk_exactly(problem, start="ray")
    assert (walk.proof.clips, walk.proof.shift) == ((1, 2, 2), (0, 0, 0))
    assert check_divergence(walk)
