"""The folders of models with known answers."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

import raycoord_exact as rx
from raycoord_exact.arithmetic.rationals import parse_rational, to_fraction

DATA = Path(__file__).parent / "data"


def answers(folder):
    with (folder / "expected.tsv").open() as table:
        return {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}


def models(*folders):
    """Parameters ``(path, answer)`` for the given folders of ``tests/data``."""
    return [
        pytest.param(DATA / folder / name, answer, id=name)
        for folder in folders
        for name, answer in answers(DATA / folder).items()
    ]


def assert_known_answer(problem, result, answer):
    """The listed status and objective, with a certificate that proves them for this model."""
    assert result.status == answer["status"]
    listed = answer["objective"]
    if listed.startswith("~"):
        assert abs(result.objective / Fraction(listed[1:]) - 1) < Fraction(1, 10**6)
    elif listed:
        assert result.objective == result.bound == to_fraction(parse_rational(listed))
    verdict = rx.check(result.certificate, problem)
    assert verdict.valid, verdict.reason
    assert verdict.claim.startswith(result.status)
