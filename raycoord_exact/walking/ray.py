"""Rays from the vertex into the cone. Along ``d = -M^-1 r``, slack ``k`` grows at rate ``r_k``."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ONE, ZERO
from raycoord_exact.arithmetic.surds import Real, square_roots
from raycoord_exact.walking.basis import Basis
from raycoord_exact.walking.halfspaces import HalfSpace


def naive_ray(basis: Basis) -> list[Real]:
    """Every slack grows at rate 1, so the ray leans towards rows with large coefficients."""
    return basis.solve([-ONE] * len(basis.half_spaces))


def bisector_ray(basis: Basis) -> list[Real]:
    """Each slack grows by its row's length, so ``O + t d`` is ``t`` away from every boundary."""
    squares = (sum((a * a for a in space.normal.values()), ZERO) for space in basis.half_spaces)
    return basis.solve([-length for length in square_roots(squares)])


def cube_ray(basis: Basis) -> list[fmpq]:
    """The unit cube centred at ``O + d`` lies in the cone. The ray stays on every equality."""
    return basis.solve_rational([-cube_rate(space) for space in basis.half_spaces])


def anchor_ray(vertex: Sequence[fmpq], anchor: Sequence[fmpq]) -> list[fmpq]:
    """``O + d`` is the anchor. If that is feasible, so is the ray as far as there."""
    return [target - origin for origin, target in zip(vertex, anchor, strict=True)]


def cube_rate(space: HalfSpace) -> fmpq:
    """The cube ray's ``r_k``."""
    return ZERO if space.is_equality else cube_margin(space)


def cube_margin(space: HalfSpace) -> fmpq:
    """Half the row's 1-norm: the most slack that rounding to nearest can use up."""
    return sum((abs(a) for a in space.normal.values()), ZERO) / 2
