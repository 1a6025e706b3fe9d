"""Z3 as a prover. A false claim, an empty one and an undecided one are three different failures."""

import z3

RESOURCE_LIMIT = 5_000_000
"""Z3's own count of work, so no verdict depends on the speed of the machine."""


class Refuted(AssertionError):
    """The claim has a counterexample. Only this counts as the failure of a false variant."""


def require(condition, what):
    """Refute the claim ``what`` unless ``condition`` holds."""
    if not condition:
        raise Refuted(what)


def find_model(formulas, logic="QF_NRA"):
    """Values that satisfy all the formulas, or ``None`` if Z3 proves that there are none."""
    solver = z3.Tactic("qfnra-nlsat").solver() if logic == "QF_NRA" else z3.SimpleSolver()
    solver.set(rlimit=RESOURCE_LIMIT)
    solver.add(*formulas)
    verdict = solver.check()
    if verdict == z3.unknown:
        raise RuntimeError(f"Z3 could not decide: {solver.reason_unknown()}")
    return solver.model() if verdict == z3.sat else None


def prove(hypotheses, conclusion, logic="QF_NRA"):
    """Show that the hypotheses can hold, and that they imply the conclusion."""
    if (model := find_model([*hypotheses, z3.Not(conclusion)], logic)) is not None:
        raise Refuted(str(model))
    if find_model(hypotheses, logic) is None:
        raise RuntimeError("the hypotheses contradict each other")


def reals(name, count):
    """Unknown real numbers."""
    return z3.RealVector(name, count)


def inner(left, right):
    """The inner product of two sequences of any kind of number."""
    return sum(a * b for a, b in zip(left, right, strict=True))
