"""Mixed-integer rounding recipes from sums of rows that cancel continuous variables."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator
from math import gcd

from raycoord_exact.search.cuts.mir import Recipe
from raycoord_exact.search.cuts.rounding import best_rounding
from raycoord_exact.search.cuts.view import View

_MOST_SUMMED = 7
_MOST_STARTS = 600
_LONGEST_SUM = 500


class Aggregation:
    """A row of one continuous and one integer variable acts as a bound on the continuous one."""

    def __init__(self, view: View, model_rows: int, chance: random.Random) -> None:
        self._view = view
        self._chance = chance
        self._rows_of: dict[int, list[int]] = defaultdict(list)
        self._variable_bound: dict[int, int] = {}
        self._room = view.slack[: view.width]
        self._starts = []
        for i, row in enumerate(view.rows[:model_rows]):
            continuous = [j for j in row if not view.integer[j]]
            if len(row) == 2 and len(continuous) == 1:
                j = continuous[0]
                if (room := view.slack[view.width + i] / abs(row[j])) <= self._room[j]:
                    self._room[j], self._variable_bound[j] = room, i
            elif len(row) <= _LONGEST_SUM:
                self._starts.append(i)
                for j in continuous:
                    self._rows_of[j].append(i)

    def recipes(self) -> Iterator[Recipe]:
        """Start from the tightest rows, and keep adding rows while a variable can be cancelled."""
        view = self._view
        for start in sorted(self._starts, key=self._looseness)[:_MOST_STARTS]:
            identity: dict[int, int] | None = view.identity({start: 1})
            for _ in range(_MOST_SUMMED):
                if identity is None or len(identity) > _LONGEST_SUM:
                    break
                if found := self._round(identity):
                    yield from found
                    break
                identity = self._extend(identity)

    def _round(self, identity: dict[int, int]) -> list[Recipe]:
        """As in a flow cover, variable bounds replace the inflows only, or the outflows only."""
        inflows, outflows = (self._with_variable_bounds(identity, sign) for sign in (1, -1))
        variants = [inflows] if inflows == outflows else [inflows, outflows]
        return [recipe for variant in variants if (recipe := best_rounding(self._view, variant))]

    def _looseness(self, row: int) -> tuple[float, float]:
        return self._view.scaled_slack[self._view.width + row], self._chance.random()

    def _with_variable_bounds(self, identity: dict[int, int], sign: int) -> dict[int, int]:
        result = dict(identity)
        for j in identity:
            if j in self._variable_bound and identity[j] * sign > 0:
                self._cancel_in_place(result, j, self._variable_bound[j])
        return result

    def _extend(self, identity: dict[int, int]) -> dict[int, int] | None:
        """Cancel the continuous variable that spoils the sum most, with its tightest unused row."""
        width, slack = self._view.width, self._view.slack

        def harm(j: int) -> float:
            distance = min(self._room[j] + 0.01 * slack[j], 1e30)
            return distance * abs(identity[j]) * (0.5 + self._chance.random())

        spoilers = [j for j in identity if j in self._rows_of and slack[j]]
        for j in sorted(spoilers, key=harm, reverse=True):
            if rows := [i for i in self._rows_of[j] if width + i not in identity]:
                result = dict(identity)
                self._cancel_in_place(result, j, min(rows, key=self._looseness))
                return result if max(map(abs, result.values())).bit_length() < 600 else None
        return None

    def _cancel_in_place(self, identity: dict[int, int], variable: int, i: int) -> None:
        row = self._view.rows[i]
        scale = abs(row[variable]) // gcd(row[variable], identity[variable])
        if scale > 1:
            for k in identity:
                identity[k] *= scale
        factor = identity[variable] // row[variable]
        identity[self._view.width + i] = factor
        for j, a in row.items():
            if total := identity.get(j, 0) - factor * a:
                identity[j] = total
            else:
                del identity[j]
