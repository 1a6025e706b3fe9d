"""Surds are closed under a step.

Statement. Let ``l_1 ... l_n`` be the lengths of the basis rows, ``d`` the bisector and ``s`` the
start axis. Every coordinate of the walk lies in ``V = (Q l_1 + ... + Q l_n) / d_s``, a vector space
over the rationals of dimension at most ``n``. No product of two surds is ever needed.

Argument. Each ``d_j`` is a rational combination of the lengths, so ``V`` holds ``d_j / d_s``, and
with ``j = s`` all rationals. The start is ``O + (p - O_s) d / d_s`` for an integer ``p``. A step
sets one coordinate to an integer, or to ``(b - sum of a_j x_j over j != i) / a_i`` for a rational
row ``a·x <= b``. All of these are rational combinations of members of ``V``.

Check. SymPy shows, with a symbol for every number, that the start and the landing times ``d_s`` are
linear forms in the lengths. On seeded walks it repeats each step on numerators over ``d_s`` and
finds the package's coordinates equal to its own. ``Surd`` has no product, so no walk can use one.
"""

import pytest
import sympy

from proofs.support.algebra import generic, require_identity
from proofs.support.logic import Refuted, require
from proofs.support.samples import matrices, symbolic, walks


def along_an_axis(numerators, divisor, row, limit, axis):
    """The numerators of the point where a move along ``axis`` meets ``row·x = limit``."""
    landed = numerators.copy()
    landed[axis] += (limit * divisor - row.dot(numerators)) / row[axis]
    return landed.expand()


def along_the_ray(numerators, divisor, row, limit, direction):
    move = (limit * divisor - row.dot(numerators)) / row.dot(direction)
    return numerators + move * direction


def check_linear_in_the_lengths(size, landing):
    lengths = generic("l", size)
    direction = generic("q", size, size) * lengths
    start = generic("o", size) * direction[0] + sympy.Symbol("p") * direction
    anywhere, limit = generic("x", size, size) * lengths, sympy.Symbol("b")
    landed = landing(anywhere, direction[0], generic("a", size), limit, direction)
    for numerator in (*start, *landed):
        is_linear = numerator.is_polynomial(*lengths) and all(
            sum(powers) == 1 for powers in numerator.as_poly(*lengths).monoms()
        )
        require(is_linear, "the numerator is a linear form in the lengths")


def require_quotients(values, numerators, divisor):
    tops, bottoms = zip(*(value.as_numer_denom() for value in symbolic(values)), strict=True)
    require_identity(sympy.Matrix(tops) * divisor, sympy.diag(*bottoms) * numerators)


def check_walk(walk, divisor_axis):
    (matrix, limits), vertex = matrices(walk.basis), symbolic(walk.vertex.values())
    rows = {space.number: k for k, space in enumerate(walk.basis.half_spaces)}
    direction = -matrix.inv() * sympy.Matrix([matrix.row(k).norm() for k in rows.values()])
    divisor, origin = direction[divisor_axis], vertex[walk.start_axis]
    numerators = vertex * divisor + (sympy.floor(origin) - origin) * direction
    require_quotients(walk.start, numerators, divisor)
    for step in walk.trace:
        numerators[step.axis] = int(step.rounded[step.axis]) * divisor
        if step.clipped_by is not None:
            k = rows[step.clipped_by.number]
            numerators = along_an_axis(numerators, divisor, matrix.row(k), limits[k], step.axis)
        require_quotients(step.landed.values(), numerators[step.axis, :], divisor)


@pytest.mark.parametrize("size", [2, 3])
def test_the_start_and_a_step_stay_in_the_space(size):
    check_linear_in_the_lengths(size, lambda *given: along_an_axis(*given[:-1], axis=0))


@pytest.mark.parametrize("size", [2, 3, 4])
def test_the_coordinates_of_the_package_are_those_quotients(size):
    walked = walks(size, 3, max_steps=6)
    assert any(step.clipped_by for walk in walked for step in walk.trace)
    for walk in walked:
        check_walk(walk, walk.start_axis)


def test_false_variant_a_return_along_the_ray_stays_in_the_space():
    with pytest.raises(Refuted):
        check_linear_in_the_lengths(2, along_the_ray)


def test_false_variant_any_axis_gives_the_divisor():
    with pytest.raises(Refuted):
        for walk in walks(2, 3, max_steps=6):
            check_walk(walk, 1 - walk.start_axis)
