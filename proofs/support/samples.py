"""Seeded inputs on which the package's own functions are held against a proved formula."""

import sympy

from raycoord_exact.arithmetic.surds import real_to_text
from raycoord_exact.differential.families.catalogue import generate
from raycoord_exact.lp.solving import solve_lp
from raycoord_exact.walking.basis import find_basis
from raycoord_exact.walking.halfspaces import half_spaces
from raycoord_exact.walking.walker import walk_exactly

CONES = ("cones", "narrow-cones", "across-axis", "badly-scaled")
"""Families whose models have exactly as many half-spaces as variables."""


def models(size, count, families=CONES):
    """The families in turn."""
    return [generate(families[k % len(families)], 0, k, size) for k in range(count)]


def walks(size, count, **options):
    """The walks on those cones that get as far as a start point."""
    walked = (walk_exactly(problem, **options) for problem in models(size, count))
    return [walk for walk in walked if walk.start is not None]


def bases(size, count=4):
    """The bases of cones, and as many of bounded models, in which bounds are tight too."""
    found = []
    for problem in models(size, count) + models(size, count, ["plain"]):
        if (relaxation := solve_lp(problem.data)).status == "optimal":
            found.append(find_basis(half_spaces(problem.data), relaxation.point))
    return found


def symbolic(values):
    """A column of exact numbers for SymPy, through their public text."""
    return sympy.Matrix([sympy.sympify(real_to_text(value)) for value in values])


def matrices(basis):
    """``M`` and ``b_M`` for SymPy."""
    axes = range(len(basis.half_spaces))
    rows = [symbolic(space.normal.get(j, 0) for j in axes).T for space in basis.half_spaces]
    return sympy.Matrix.vstack(*rows), symbolic(space.limit for space in basis.half_spaces)
