"""Models for the walk's tests."""

import json
from pathlib import Path

from hypothesis import strategies as st

import raycoord_exact as rx
from raycoord_exact.differential.families.catalogue import generate

DATA = Path(__file__).parents[1] / "data"
EXAMPLES = Path(__file__).parents[2] / "examples"
CASES = json.loads((DATA / "walk-cases.json").read_text())


def cone(cost, rows, sides, **options):
    """Maximise over ``rows·x <= sides``; the variables are free and integer by default."""
    defaults = {"lower": None, "integer": True, "maximize": True}
    return rx.Problem(cost, rows, row_upper=sides, **(defaults | options))


def example(name):
    return rx.read(EXAMPLES / "models" / f"{name}.lp")


def family(name, count, dimension=None):
    return [generate(name, 7, index, dimension) for index in range(count)]


def cones(largest=4):
    return st.builds(
        generate, st.just("cones"), st.just(7), st.integers(0, 10**6), st.integers(2, largest)
    )
