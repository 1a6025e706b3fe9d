"""What a float solver claimed, and how much of each number can be taken at its word."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.formats.solutions import SolutionFile

Claim = Literal["optimal", "feasible", "infeasible", "unbounded", "infeasible-or-unbounded"]

UNIT_ROUNDOFF = fmpq(1, 2**53)
_UNDERFLOW = fmpq(1, 2**1074)

_DOUBLE_DIGITS = 15
"""The significant decimal digits that every double holds."""

_GLPK_ADVICE = (
    "glpsol writes UNDEFINED when its presolver finds an LP infeasible or unbounded, so run it "
    "with --nopresol, or use diff --against glpk"
)


@dataclass(frozen=True)
class NoAnswer:
    """An implementation failed, or ran out of time, before it claimed anything."""

    verdict: Literal["crash", "timeout"]
    reason: str
    output: str = ""

    @property
    def evidence(self) -> dict[str, Any]:
        """The reason, and the end of what was printed if there is any."""
        return {"reason": self.reason, **({"output": self.output} if self.output else {})}


@dataclass(frozen=True)
class Precision:
    """How numbers reached us: as doubles, or printed to so many ``digits`` or ``decimals``.

    They are ``inferred`` if we have them from a file's text rather than from knowing its writer.
    """

    digits: int | None = None
    decimals: int | None = None
    objective_digits: int | None = None
    inferred: bool = False

    def radius(self, value: fmpq, *, integer: bool = False) -> fmpq:
        """How far from ``value`` a number may be that is printed, or stored, as ``value``.

        An integer variable's whole value stands for itself while its neighbours are told apart.
        """
        stored = abs(value) * UNIT_ROUNDOFF + _UNDERFLOW
        if integer and value.q == 1 and (self.digits is None or abs(value) < 10**self.digits):
            return ZERO if abs(value) < 2**53 else 2 * stored
        last_place = ZERO if self.decimals is None else fmpq(10) ** -self.decimals
        if value:
            digits = min(self.digits or _DOUBLE_DIGITS, _DOUBLE_DIGITS)
            last_place = max(last_place, fmpq(10) ** (decimal_exponent(value) + 1 - digits))
        return stored + last_place / 2

    def objective_radius(self, value: fmpq) -> fmpq:
        """Like ``radius``, for the reported objective."""
        return max(self.radius(value), Precision(self.objective_digits).radius(value))


@dataclass(frozen=True)
class Answer:
    """A claim. ``optimal`` and ``feasible`` (stopped early) come with a point."""

    status: Claim
    point: tuple[fmpq, ...] = ()
    objective: fmpq | None = None
    precision: Precision = Precision()
    solver: str | None = None


def answer_in_file(file: SolutionFile) -> Answer | NoAnswer:
    """What a solution file claims. CBC says "unbounded" when only the relaxation is."""
    if file.status == "unknown":
        advice = _GLPK_ADVICE if file.solver == "glpk" else "the solver's log should say why"
        return NoAnswer("crash", f"the solution file states no answer; {advice}")
    status: Claim = file.status
    if status == "unbounded" and file.solver == "cbc":
        status = "infeasible-or-unbounded"
    precision = Precision(file.digits, file.decimals, file.objective_digits, file.solver is None)
    return Answer(status, file.point or (), file.objective, precision, file.solver)


def decimal_exponent(value: fmpq) -> int:
    """The ``e`` with ``10^e <= |value| < 10^(e + 1)``, for a non-zero value."""
    exponent = len(str(abs(value.p))) - len(str(value.q))
    return exponent if abs(value) >= fmpq(10) ** exponent else exponent - 1
