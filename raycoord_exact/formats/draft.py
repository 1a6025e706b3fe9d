"""A model while it is being read, and the doubts met on the way."""

from __future__ import annotations

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO
from raycoord_exact.errors import InputError
from raycoord_exact.formats.limits import ReadLimits
from raycoord_exact.formats.numerals import Numbers
from raycoord_exact.formats.text import quoted
from raycoord_exact.model.data import ProblemData, Side
from raycoord_exact.model.problem import Problem


def unsupported(feature: str, line: int | None = None) -> InputError:
    """The refusal of a feature that would change the model if it were skipped."""
    return InputError(f"{feature} are not supported: only linear models can be read", line=line)


class Draft:
    """Rows and the objective may hold zeros, in any order, until ``finish``."""

    def __init__(self, limits: ReadLimits) -> None:
        self.numbers = Numbers(limits)
        self.name = ""
        self.objective_name = "obj"
        self.maximize = False
        self.constant = ZERO
        self.cost: dict[int, fmpq] = {}
        self.columns: dict[str, int] = {}
        self.lower: dict[int, Side] = {}
        self.upper: dict[int, Side] = {}
        self.integer: set[int] = set()
        self.row_names: list[str] = []
        self.rows: list[dict[int, fmpq]] = []
        self.row_lower: list[Side] = []
        self.row_upper: list[Side] = []
        self.doubts: dict[str, tuple[int, str]] = {}

    def add_row(self, name: str, row: dict[int, fmpq], lower: Side, upper: Side) -> None:
        """Append a constraint."""
        self.row_names.append(name)
        self.rows.append(row)
        self.row_lower.append(lower)
        self.row_upper.append(upper)

    def drop_rows(self, positions: set[int]) -> None:
        """Remove constraints."""
        rows = list(zip(self.row_names, self.rows, self.row_lower, self.row_upper, strict=True))
        self.row_names, self.rows, self.row_lower, self.row_upper = [], [], [], []
        for i, row in enumerate(rows):
            if i not in positions:
                self.add_row(*row)

    def doubt(self, kind: str, line: int, message: str) -> None:
        """Keep a warning, unless there is one of its kind already."""
        self.doubts.setdefault(kind, (line, message))

    def sides(self, relation: str, token: str, line: int) -> tuple[Side, Side]:
        """What ``<= token``, ``>= token`` or ``= token`` asks for; ``relation`` is L, G or E."""
        infinity = self.numbers.infinity(token)
        if infinity and (relation, infinity) in (("L", 1), ("G", -1)):
            return None, None
        value = self.numbers[token]
        if infinity:
            self.doubt(
                "huge",
                line,
                f"{quoted(token)} cannot mean 'no bound' on this side, so it is read as a number; "
                "other tools take it for infinity",
            )
        return None if relation == "L" else value, None if relation == "G" else value

    def doubt_negative_uppers(self, upper_lines: dict[int, int]) -> None:
        """Warn of a negative upper bound on a variable that was given no lower bound."""
        for j, line in upper_lines.items():
            upper = self.upper[j]
            if j not in self.lower and upper is not None and upper < 0:
                self.doubt(
                    "negative",
                    line,
                    f"{list(self.columns)[j]} has a negative upper bound and no lower bound; its "
                    "lower bound stays 0, which is infeasible; some tools make it -infinity",
                )
                return

    def finish(self) -> Problem:
        """The immutable problem."""
        columns = range(len(self.columns))
        data = ProblemData(
            cost=tuple(self.cost.get(j, ZERO) for j in columns),
            rows=tuple(map(_canonical, self.rows)),
            row_lower=tuple(self.row_lower),
            row_upper=tuple(self.row_upper),
            lower=tuple(self.lower.get(j, ZERO) for j in columns),
            upper=tuple(map(self.upper.get, columns)),
            integer=tuple(j in self.integer for j in columns),
            maximize=self.maximize,
            constant=self.constant,
        )
        names = (list(self.columns), self.row_names, self.name, self.objective_name)
        return Problem.from_data(data, *names)


def _canonical(row: dict[int, fmpq]) -> dict[int, fmpq]:
    order = sorted(row)
    if order == list(row) and all(row.values()):
        return row
    return {j: row[j] for j in order if row[j]}
