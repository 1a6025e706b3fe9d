"""Derives a mixed-integer rounding cut, with its proof, from any recipe.

Number the variables and then the row activities as ``v``. Multipliers on the rows give an identity
``sum(a * v) = 0``. Measure each ``v`` from one of its bounds as ``t >= 0``; then
``sum(a * t) = b``. Round the coefficients of the integer ``t`` to get an integer expression, and
split it at ``b``. With ``f`` the fraction of ``b`` and ``e`` what rounding left of a coefficient,
the cases say ``sum(e * t) >= f`` and ``sum(-e * t) >= 1 - f``. Both imply
``sum(max((1 - f) * e, -f * e) * t) >= f * (1 - f)``.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from flint import fmpq

from raycoord_exact.search.cuts.view import View
from raycoord_exact.search.formulation import Constraint
from raycoord_exact.search.proving.facts import AT_LEAST, Fact, Number, Reason, assume_split


class Recipe(NamedTuple):
    """Row multipliers over a positive divisor, and the ``v`` measured from their upper bound."""

    multipliers: Mapping[int, int]
    divisor: int
    from_upper: Collection[int]


class _Term(NamedTuple):
    """``t = sign * (v - bound)`` has the coefficient ``whole + rest / divisor``."""

    place: int
    sign: int
    bound: Number
    whole: int
    rest: int


def derive_cut(view: View, recipe: Recipe) -> Constraint | None:
    """The cut, or ``None`` if the recipe gives none. No recipe can give an invalid one."""
    identity = view.identity(recipe.multipliers)
    signs = {k: -1 if k in recipe.from_upper else 1 for k in identity}
    bounds = {k: view.exact_side(k, sign) for k, sign in signs.items()}
    side = -fmpq(sum(a * bounds[k] for k, a in identity.items())) / recipe.divisor
    fraction = side - side.floor()
    below, above = int(fraction.p), int(fraction.q - fraction.p)
    if not below:
        return None
    terms = []
    for k, a in identity.items():
        whole, rest = divmod(a * signs[k], recipe.divisor) if view.integer[k] else (0, a * signs[k])
        if view.integer[k] and rest * above > (recipe.divisor - rest) * below:
            whole, rest = whole + 1, rest - recipe.divisor
        if rest and view.fact(k, signs[k]) is None:
            return None
        terms.append(_Term(k, signs[k], bounds[k], whole, rest))
    return _disjunctive_cut(view, terms, recipe.divisor, side, (above, -below))


def _disjunctive_cut(
    view: View, terms: list[_Term], divisor: int, side: fmpq, factors: tuple[int, int]
) -> Constraint:
    """``factors`` are ``1 - f`` and ``-f`` times the denominator of ``f``, which scales all."""
    above, below = factors[0], -factors[1]
    slopes = {
        t.place: t.sign * max(above * t.rest, -below * t.rest)
        for t in terms
        if t.rest and not view.is_fixed[t.place]
    }
    coefficients = view.in_variables(slopes)
    lower = fmpq(above * below * divisor, above + below)
    lower += sum(slopes[t.place] * t.bound for t in terms if t.place in slopes)
    expression = view.formulation.expression(coefficients)

    def reason() -> Reason:
        split = view.in_variables({t.place: t.sign * t.whole for t in terms if t.whole})
        floor = fmpq(side.floor()) + sum(t.sign * t.whole * t.bound for t in terms if t.whole)
        cases = assume_split(view.formulation.expression(split), floor)
        steps = []
        for case, factor in zip(cases, factors, strict=True):
            weights = {t.place: slopes.get(t.place, 0) - factor * t.rest * t.sign for t in terms}
            from_case = view.reason(case, -factor * divisor, weights)
            steps += [Fact(expression, AT_LEAST, lower, from_case), case]
        return Reason("uns", steps)

    return Constraint(coefficients, Fact(expression, AT_LEAST, lower, reason), None)
