"""The frozen certificates, their models, and a way to check an edited copy."""

from fractions import Fraction
from pathlib import Path

import raycoord_exact as rx

DATA = Path(__file__).parents[1] / "data"
CERTIFICATES = DATA / "certificates"

MODELS = {
    "optimal": {
        "c": [5, 4],
        "A": [[6, 4], [Fraction(1, 2), 1]],
        "row_upper": [24, 3],
        "upper": 5,
        "integer": True,
        "maximize": True,
        "constant": 25,
        "variable_names": ["x", "у"],
    },
    "infeasible": {
        "c": [1, 0],
        "A": [[3, -3]],
        "row_lower": 1,
        "row_upper": 2,
        "upper": 4,
        "integer": True,
        "variable_names": ["x", "y"],
    },
    "unbounded": {
        "c": [1, 1],
        "A": [[2, -3]],
        "row_lower": 1,
        "row_upper": 1,
        "integer": [True, False],
        "maximize": True,
        "variable_names": ["x", "y"],
    },
    "cutoff": {
        "c": [2, 3],
        "A": [[2, 3]],
        "row_lower": 7,
        "upper": 3,
        "integer": True,
        "variable_names": ["x", "y"],
    },
}
CLAIMS = {
    "optimal": "optimal value 45",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "cutoff": "optimal value 7",
}


def model(name, **changes):
    return rx.Problem(**MODELS[name] | changes)


def edited(name, *edits):
    """A sample with each ``old, new`` pair of texts replaced; ``old`` must occur exactly once."""
    text = (CERTIFICATES / f"{name}.vipr").read_text()
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def check_text(text, problem=None, **options):
    content = text.encode() if isinstance(text, str) else text
    return rx.check(rx.Certificate(content), problem, **options)


def assert_rejected(text, reason, problem=None, **options):
    verdict = check_text(text, problem, **options)
    assert not verdict.valid
    assert reason in verdict.reason
