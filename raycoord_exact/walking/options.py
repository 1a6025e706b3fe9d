"""The choices that define a walk, validated once."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from raycoord_exact.arithmetic.rationals import to_brief_text, to_fraction
from raycoord_exact.errors import InputError, require_choice
from raycoord_exact.model import arrays
from raycoord_exact.model.problem import Problem

DEFAULT_MAX_STEPS = 1000

RAYS = {"paper": ("bisector", "naive"), "repaired": ("cube", "anchor")}
"""The rays of each set of rules, its default first."""

STARTS = {"paper": ("line", "ray"), "repaired": ("ray",)}
"""The starts of each set of rules, its default first."""


@dataclass(frozen=True, kw_only=True)
class WalkOptions:
    """What a walk was asked to do, with every default filled in."""

    rules: str
    ray: str
    start: str
    max_steps: int
    anchor: tuple[Fraction, ...] | None = None


def choose_options(
    rules: str = "paper",
    ray: str | None = None,
    start: str | None = None,
    max_steps: int = DEFAULT_MAX_STEPS,
) -> WalkOptions:
    """Fill in the defaults of ``rules`` and refuse what those rules do not have."""
    require_choice("rules", rules, tuple(RAYS))
    if isinstance(max_steps, bool) or not hasattr(max_steps, "__index__") or max_steps < 0:
        raise InputError(f"max_steps={max_steps!r} must be a whole number, 0 or more")
    return WalkOptions(
        rules=rules,
        ray=_choose("ray", ray, rules, RAYS),
        start=_choose("start", start, rules, STARTS),
        max_steps=operator.index(max_steps),
    )


def _choose(
    argument: str, value: str | None, rules: str, table: Mapping[str, tuple[str, ...]]
) -> str:
    if value is None:
        return table[rules][0]
    if value not in table[rules]:
        for other, choices in table.items():
            if value in choices:
                raise InputError(
                    f"{argument}={value!r} belongs to rules={other!r}; "
                    f"with rules={rules!r} use one of: {', '.join(table[rules])}"
                )
    require_choice(argument, value, table[rules])
    return value


def read_anchor(problem: Problem, anchor: Any) -> tuple[Fraction, ...]:
    """A user's point, by name or in model order, which must lie in the relaxation."""
    names = problem.variable_names
    if isinstance(anchor, Mapping):
        for name in anchor.keys() - set(names):
            raise InputError(f"anchor names {name!r}, which is not a variable of the model")
        anchor = [anchor.get(name, 0) for name in names]
    point = arrays.vector("anchor", anchor, "decimal")
    if len(point) != len(names):
        raise InputError(f"anchor has {len(point)} values; the model has {len(names)} variables")
    for kind, position, amount in problem.data.relaxed().violations(point):
        name = (problem.row_names if kind == "row" else names)[position]
        raise InputError(
            f"anchor must be feasible, but misses the {kind} {name} by {to_brief_text(amount)}"
        )
    return tuple(map(to_fraction, point))
