"""Knapsack covers, as rounding recipes.

Measure the items of a cover from their full side and divide by the largest of them. Rounding
then gives the cover inequality, lifted on the other items.
"""

from __future__ import annotations

from collections.abc import Iterator

from raycoord_exact.search.cuts.mir import Recipe
from raycoord_exact.search.cuts.view import View


def cover_recipes(view: View, model_rows: int) -> Iterator[Recipe]:
    """A greedy minimal cover for each side of each row of boxed integer variables."""
    for i, row in enumerate(view.rows[:model_rows]):
        place = view.width + i
        if not view.integer[place] or not any(view.slack[j] for j in row):
            continue
        if all(map(view.is_boxed, row)) and len(set(map(abs, row.values()))) > 1:
            for sign, side in ((1, view.upper[place]), (-1, -view.lower[place])):
                weights = {j: sign * a for j, a in row.items()}
                if cover := _cover(view, weights, side):
                    from_upper = {j for j, a in weights.items() if (a > 0) == (j in cover)}
                    divisor = max(abs(row[j]) for j in cover)
                    yield Recipe({i: 1}, divisor, from_upper | ({place} if sign > 0 else set()))


def _cover(view: View, weights: dict[int, int], capacity: float) -> set[int]:
    """Items that overfill ``weights·x <= capacity`` and are, together, less than 1 from full."""
    items = []
    for j, a in weights.items():
        empty, full = (view.lower[j], view.upper[j]) if a > 0 else (view.upper[j], view.lower[j])
        capacity -= a * empty
        if weight := a * (full - empty):
            missing = abs(full - view.value[j])
            items.append((missing / weight, -weight, missing, j))
    chosen = []
    for _, negative_weight, missing, j in sorted(items):
        if capacity < 0:
            break
        capacity += negative_weight
        chosen.append((missing, -negative_weight, j))
    kept = {}
    for missing, weight, j in sorted(chosen, reverse=True):
        if capacity + weight < 0:
            capacity += weight
        else:
            kept[j] = missing
    return set(kept) if capacity < 0 and sum(kept.values()) < 1.5 else set()
