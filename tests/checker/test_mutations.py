"""Whatever is changed in a certificate, a claim that is accepted is true."""

import random
import re
from fractions import Fraction

import pytest
import z3

import raycoord_exact as rx
from tests.checker.samples import CLAIMS, check_text, edited, model
from tests.search.oracles import confirms, random_problem, z3_finds, z3_model

SWAPS = {
    "G": ["L", "E"],
    "L": ["G", "E"],
    "E": ["G", "L"],
    "min": ["max"],
    "max": ["min"],
    "lin": ["rnd"],
    "rnd": ["lin"],
    "asm": ["sol", "lin 0"],
    "sol": ["asm"],
}


def mutants(text):
    """Every text that differs in one multiplier, side, index, count, sense, rule or value."""
    for word in re.finditer(r"\S+", text):
        replacements = SWAPS.get(word[0], [])
        if re.fullmatch(r"-?\d+(/\d+)?", word[0]):
            value = Fraction(word[0])
            replacements = sorted({value + 1, value - 1, -value, value / 2, 2 * value, 0} - {value})
        for replacement in replacements:
            yield f"{text[: word.start()]}{replacement}{text[word.end() :]}"


def stated_problem(text):
    """The problem in a certificate's head, read without the checker."""
    constant = re.search(r"^% constant (\S+)", text, re.MULTILINE)
    words = iter(text[text.index("VAR") :].split()[1:])

    def vector(count):
        return {int(next(words)): Fraction(next(words)) for _ in range(int(count))}

    size = len([next(words) for _ in range(int(next(words)))])
    next(words)
    integers = {int(next(words)) for _ in range(int(next(words)))}
    _, sense, cost = next(words), next(words), vector(next(words))
    _, count, _ = next(words), int(next(words)), next(words)
    rows = [(next(words), next(words), next(words), vector(next(words))) for _ in range(count)]
    return rx.Problem(
        [cost.get(j, 0) for j in range(size)],
        [row for *_, row in rows],
        row_lower=[None if kind == "L" else side for _, kind, side, _ in rows],
        row_upper=[None if kind == "G" else side for _, kind, side, _ in rows],
        lower=None,
        integer=[j in integers for j in range(size)],
        maximize=sense == "max",
        constant=constant[1] if constant and "raycoord-certificate" in text else 0,
    )


def holds(claim, problem):
    kind, *rest = claim.split()
    if kind != "range":
        return confirms(problem, kind, Fraction(rest[1]) if rest else None)
    constraints, value = z3_model(problem)
    sign, (bound, reached) = (-1, rest[::-2]) if problem.maximize else (1, rest[::2])
    return (
        "inf" in bound or z3_finds([*constraints, sign * (value - z3.RealVal(bound)) < 0]) is False
    ) and ("inf" in reached or z3_finds([*constraints, sign * (value - z3.RealVal(reached)) <= 0]))


def assert_sound(texts, problem):
    """Judge each text alone and with the model; return how many were rejected."""
    rejected = 0
    for text in texts:
        try:
            alone, with_model = check_text(text), check_text(text, problem)
        except rx.InputError as error:
            assert "is newer" in error.cause
            continue
        assert not alone or holds(alone.claim, stated_problem(text)), text
        assert not with_model or holds(with_model.claim, problem), text
        rejected += not alone
    return rejected


@pytest.mark.parametrize("name", CLAIMS)
def test_no_mutant_of_a_sample_proves_a_false_claim(name):
    texts = list(mutants(edited(name)))
    assert assert_sound(texts, model(name)) > len(texts) / 2


@pytest.mark.parametrize("seed", range(12))
def test_no_mutant_of_our_own_proof_proves_a_false_claim(seed):
    problem = random_problem("boxed", seed, max_variables=3)
    text = rx.solve(problem).certificate.text()
    assert check_text(text, problem)
    texts = list(mutants(text))
    assert assert_sound(random.Random(seed).sample(texts, min(len(texts), 120)), problem) > 0


@pytest.mark.parametrize("name", ["optimal", "cutoff"])
@pytest.mark.parametrize("shift", [-1, 1])
def test_no_second_change_rescues_a_false_optimum(name, shift):
    value = {"optimal": 20, "cutoff": 7}[name]
    false = edited(name, f"range {value} {value}", f"range {value + shift} {value + shift}")
    assert not check_text(false)
    assert_sound(mutants(false), model(name))
