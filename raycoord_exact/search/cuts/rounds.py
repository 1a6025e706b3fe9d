"""Adds cuts at the root, round after round, while the bound keeps rising."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from flint import fmpq

from raycoord_exact.arithmetic.rationals import to_float
from raycoord_exact.lp.budget import Budget
from raycoord_exact.model.result import BasisStatus
from raycoord_exact.search.cuts.aggregation import Aggregation
from raycoord_exact.search.cuts.covers import cover_recipes
from raycoord_exact.search.cuts.gomory import gomory_recipes
from raycoord_exact.search.cuts.mir import Recipe, derive_cut
from raycoord_exact.search.cuts.shortening import shorten
from raycoord_exact.search.cuts.view import View
from raycoord_exact.search.formulation import Constraint, Formulation
from raycoord_exact.search.guided.relaxation import Relaxation

_MOST_ROUNDS = 60
_MOST_PER_ROUND = 150
_STALLED_ROUNDS = 4
# A round stalls if it closes less than this share of the gap that is left.
_STALL = 0.01
# Cuts slow every node down, so they are dropped if they close less than this share of the gap.
_WORTHWHILE = 0.1
# The separators read the integer rows as doubles.
_LONGEST_ROW_BITS = 400
_MOST_PARALLEL = 0.95


def add_cuts(formulation: Formulation, cutoff: fmpq | None, budget: Budget) -> Formulation:
    """The formulation with the cuts that are tight at its final LP optimum."""
    model_rows, chance = len(formulation.rows), random.Random(0)
    best = current = formulation
    basis: list[BasisStatus] | None = None
    costs: list[float] = []
    for _ in range(_MOST_ROUNDS):
        relaxation = Relaxation(current, budget)
        if basis:
            relaxation.lp.set_basis(basis)
        status, basis = relaxation.lp.run(), relaxation.lp.basis()
        if status == "infeasible":
            return current
        point = relaxation.lp.values()
        if status != "optimal" or basis is None or not relaxation.looks_feasible(point):
            break
        costs.append(relaxation.true_cost(relaxation.lp.objective()))
        best, basis = _without_slack_cuts(current, basis, model_rows)
        if not len(relaxation.fractional(point)) or (
            cutoff is not None and costs[-1] > to_float(cutoff)
        ):
            return best
        if (
            len(costs) > _STALLED_ROUNDS
            and _share(costs[-_STALLED_ROUNDS - 1 :], costs, cutoff) < _STALL * _STALLED_ROUNDS
        ):
            break
        if relaxation.row_shift.max() > _LONGEST_ROW_BITS:
            break
        view = View(relaxation, point)
        longest = 50 + view.width // 5
        recipes = chain(
            cover_recipes(view, model_rows),
            Aggregation(view, model_rows, chance).recipes(),
            gomory_recipes(view, relaxation, longest),
        )
        cuts = _select(view, recipes, 2 * longest, budget)
        if not cuts:
            break
        current = replace(best, rows=best.rows + cuts)
        basis.extend("basic" for _ in cuts)
    return best if costs and _share(costs, costs, cutoff) >= _WORTHWHILE else formulation


def _share(stretch: list[float], costs: list[float], cutoff: fmpq | None) -> float:
    """The share of the gap that a stretch of rounds closed. With no cutoff, the gap is a guess."""
    target = 2 * costs[-1] - costs[0] if cutoff is None else to_float(cutoff)
    return (stretch[-1] - stretch[0]) / max(target - stretch[0], 1e-9)


def _without_slack_cuts(
    formulation: Formulation, basis: list[BasisStatus], model_rows: int
) -> tuple[Formulation, list[BasisStatus]]:
    width = len(formulation.integer)
    kept = [i for i, place in enumerate(basis[width:]) if i < model_rows or place != "basic"]
    rows = [formulation.rows[i] for i in kept]
    return replace(formulation, rows=rows), basis[:width] + [basis[width + i] for i in kept]


def _select(
    view: View, recipes: Iterable[Recipe], longest: int, budget: Budget
) -> list[Constraint]:
    """The deepest cuts, leaving out each that is nearly parallel to a deeper one."""
    found = []
    seen = set()
    for recipe in recipes:
        budget.check()
        key = frozenset((i, abs(y) / recipe.divisor) for i, y in recipe.multipliers.items())
        if key in seen:
            continue
        seen.add(key)
        exact = derive_cut(view, recipe)
        cut = exact and shorten(view, exact)
        if cut and cut.lower and 0 < len(cut.coefficients) <= longest:
            norm = math.hypot(*cut.coefficients.values())
            unit = {j: a / norm for j, a in cut.coefficients.items()}
            depth = to_float(cut.lower.side) / norm - sum(
                a * view.value[j] for j, a in unit.items()
            )
            if 1e-5 < depth < 1e12:
                found.append((depth, unit, cut))
    found.sort(key=lambda entry: -entry[0])
    chosen: list[tuple[Mapping[int, float], Constraint]] = []
    for _, unit, cut in found:
        if all(_cosine(unit, other) < _MOST_PARALLEL for other, _ in chosen):
            chosen.append((unit, cut))
            if len(chosen) == _MOST_PER_ROUND:
                break
    return [cut for _, cut in chosen]


def _cosine(first: Mapping[int, float], second: Mapping[int, float]) -> float:
    return sum([first[j] * second[j] for j in first.keys() & second.keys()])
