"""The answer to "why is it infeasible?", for people and as JSON."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from html import escape
from typing import Literal, NamedTuple

from raycoord_exact.arithmetic.rationals import to_brief_text, to_text
from raycoord_exact.model.certificate import Certificate
from raycoord_exact.model.problem import Problem, Row, Variable
from raycoord_exact.model.result import StopReason

_SHOWN_TERMS = 8


class Requirement(NamedTuple):
    """One side of the row or variable called ``name``."""

    name: str
    side: Literal["lower", "upper"]
    value: Fraction


@dataclass(frozen=True, repr=False, kw_only=True)
class Explanation:
    """With status ``infeasible``, ``problem`` holds the conflict and ``certificate`` its proof.

    ``limit`` means that the search stopped before it knew whether the model is feasible.
    """

    status: Literal["infeasible", "feasible", "limit"]
    problem: Problem | None = None
    certificate: Certificate | None = field(default=None, compare=False)
    stopped_by: StopReason | None = None

    @property
    def irreducible(self) -> bool:
        """Whether dropping any one row side or bound is known to end the conflict."""
        return self.status == "infeasible" and self.stopped_by is None

    @property
    def rows(self) -> tuple[Requirement, ...]:
        """The row sides in the conflict, in model order."""
        return _requirements(self.problem.rows if self.problem else ())

    @property
    def bounds(self) -> tuple[Requirement, ...]:
        """The bounds in the conflict, in model order."""
        return _requirements(self.problem.variables if self.problem else ())

    @property
    def integers(self) -> tuple[str, ...]:
        """The integer variables that the conflict mentions."""
        return tuple(v.name for v in (self.problem.variables if self.problem else ()) if v.integer)

    def to_json(self) -> dict[str, object]:
        """Plain data for ``json.dumps``, with exact numbers as strings."""
        return {
            "status": self.status,
            "irreducible": self.irreducible,
            "stopped_by": self.stopped_by,
            "rows": [row._asdict() | {"value": to_text(row.value)} for row in self.rows],
            "bounds": [bound._asdict() | {"value": to_text(bound.value)} for bound in self.bounds],
            "integers": list(self.integers),
        }

    def __str__(self) -> str:
        if self.problem is None:
            if self.status == "feasible":
                return "The model is feasible."
            return f"Stopped ({self.stopped_by}) before it was known whether the model is feasible."
        lines = [
            "These cannot all hold; without any one of them, the rest can:"
            if self.irreducible
            else f"These cannot all hold; stopped ({self.stopped_by}), so some may be needless:"
        ]
        for row in self.problem.rows:
            lines.append(f"  row {row.name}: {_range_text(_sum_text(row.coefficients), row)}")
        for variable in self.problem.variables:
            if variable.lower is not None or variable.upper is not None:
                lines.append(f"  bound: {_range_text(variable.name, variable)}")
        if self.integers:
            lines.append(f"with integer {', '.join(self.integers)}")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return (
            f"<Explanation status={self.status}, irreducible={self.irreducible}, "
            f"{len(self.rows)} row sides, {len(self.bounds)} bounds>"
        )

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def _requirements(ranges: Iterable[Row | Variable]) -> tuple[Requirement, ...]:
    found = []
    for each in ranges:
        if each.lower is not None:
            found.append(Requirement(each.name, "lower", each.lower))
        if each.upper is not None:
            found.append(Requirement(each.name, "upper", each.upper))
    return tuple(found)


def _range_text(left: str, sides: Row | Variable) -> str:
    lower, upper = (None if x is None else to_brief_text(x) for x in (sides.lower, sides.upper))
    if lower is None or upper is None:
        return f"{left} <= {upper}" if lower is None else f"{left} >= {lower}"
    return f"{left} = {lower}" if sides.lower == sides.upper else f"{lower} <= {left} <= {upper}"


def _sum_text(coefficients: Mapping[str, Fraction]) -> str:
    terms = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else to_brief_text(abs(value)) + ' '}"
        + name
        for name, value in list(coefficients.items())[:_SHOWN_TERMS]
    ]
    if len(coefficients) > _SHOWN_TERMS:
        terms.append(f"+ ... ({len(coefficients)} terms)")
    return " ".join(terms).removeprefix("+ ") or "0"
