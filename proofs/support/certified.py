"""The stored counterexamples. Their optima come from the checker alone, never from the solver."""

from fractions import Fraction

import raycoord_exact as rx
from proofs.support.faults import FAULTS, FOLDER
from proofs.support.logic import require
from raycoord_exact.walking.walker import walk_exactly


def model(name):
    """The model as stored."""
    return rx.read(FOLDER / f"{name}.lp")


def walked(name, **changes):
    """The walk that shows the fault, or the same with other options."""
    return walk_exactly(model(name), **{"start": FAULTS[name].start, **changes})


def optimum(name, problem=None):
    """The optimal value that the stored certificate proves for the stored model, or another."""
    verdict = rx.check(FOLDER / f"{name}.vipr", problem or model(name))
    require(verdict.valid, verdict.reason)
    return Fraction(verdict.claim.removeprefix("optimal value "))
