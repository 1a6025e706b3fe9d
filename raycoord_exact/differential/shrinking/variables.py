"""Fixes variables at a value, which takes them out of the model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO, nearest_integer
from raycoord_exact.differential.shrinking.chunks import remove_in_chunks
from raycoord_exact.differential.shrinking.moving import moved
from raycoord_exact.differential.shrinking.rows import without_rows
from raycoord_exact.differential.shrinking.shrinker import Shrinker
from raycoord_exact.model.problem import Problem


def fix_variables(shrinker: Shrinker) -> None:
    """Try each run of variables at zero, and at its values in the exact and the float answer."""

    def fix(chosen: range) -> bool:
        candidates = (fixed(shrinker.problem, values) for values in values_for(shrinker, chosen))
        return any(map(shrinker.consider, candidates))

    remove_in_chunks(lambda: len(shrinker.data.cost), fix)


def values_for(shrinker: Shrinker, chosen: range) -> Iterator[dict[int, fmpq]]:
    """Whole values come first, since they keep the numbers short."""
    yield dict.fromkeys(chosen, ZERO)
    for point in shrinker.points:
        yield {j: fmpq(nearest_integer(point[j])) for j in chosen}
    for point in shrinker.points:
        yield {j: point[j] for j in chosen}
    if len(chosen) == 1:
        bounds = (shrinker.data.lower[chosen[0]], shrinker.data.upper[chosen[0]])
        yield from ({chosen[0]: bound} for bound in bounds if bound is not None)


def fixed(problem: Problem, values: Mapping[int, fmpq]) -> Problem:
    """Substitute the values. Rows that this leaves empty, and satisfied, go too."""
    data = moved(problem.data, values)
    kept = [j for j in range(len(data.cost)) if j not in values]
    position = {j: k for k, j in enumerate(kept)}
    data = replace(
        data,
        rows=tuple({position[j]: a for j, a in row.items() if j in position} for row in data.rows),
        cost=tuple(data.cost[j] for j in kept),
        lower=tuple(data.lower[j] for j in kept),
        upper=tuple(data.upper[j] for j in kept),
        integer=tuple(data.integer[j] for j in kept),
    )
    sides = enumerate(zip(data.rows, data.row_lower, data.row_upper, strict=True))
    idle = {i for i, (row, low, high) in sides if not row and (low or 0) <= 0 <= (high or 0)}
    names = [problem.variable_names[j] for j in kept]
    return without_rows(Problem.from_data(data, names, problem.row_names), idle)
