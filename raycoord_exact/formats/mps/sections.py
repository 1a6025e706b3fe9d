"""What a data line means in each section of an MPS file."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from flint import fmpq

from raycoord_exact.errors import InputError
from raycoord_exact.formats.draft import Draft, unsupported
from raycoord_exact.formats.text import quoted
from raycoord_exact.model.data import Side

_SENSES = {
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE"), True),
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE"), False),
}
_RELATION_OF_BOUND = {"LO": "G", "LI": "G", "UP": "L", "UI": "L", "FX": "E"}
_BOUNDS_WITHOUT_VALUE = {
    "FR": {"G": "-inf", "L": "inf"},
    "MI": {"G": "-inf"},
    "PL": {"L": "inf"},
    "BV": {"G": "0", "L": "1"},
}
_Given = dict[str, tuple[str, int]]
"""For each row's name, the number given for it and the line where that stood."""


class Sections:
    """Each handler takes a line's fields and its number. ``close`` completes the draft."""

    def __init__(
        self, draft: Draft, reread: Callable[[], Iterator[tuple[int, list[str]]]], is_free: bool
    ) -> None:
        self._draft = draft
        self._reread = reread
        self._is_free = is_free
        self.sense_comment_line = 0
        self._sense_line = 0
        self._rhs_column_line = 0
        self._objective: str | None = None
        self._kinds: _Given = {}
        self._entries: dict[str, dict[int, fmpq]] = {}
        self._right_sides: _Given = {}
        self._ranges: _Given = {}
        self._set_names: dict[str, str] = {}
        self._column_name = ""
        self._column = -1
        self._in_marker = False
        self._marked: set[int] = set()
        self._bound_lines: dict[str, dict[int, tuple[str, int]]] = {"lower": {}, "upper": {}}

    def knows_row(self, name: str) -> bool:
        """Whether ROWS has declared ``name``."""
        return name in self._kinds

    def sense(self, fields: list[str], line: int) -> None:
        """``MAX`` or ``MIN``."""
        if len(fields) != 1 or fields[0].upper() not in _SENSES:
            raise InputError(f"OBJSENSE must be MAX or MIN, not {quoted(' '.join(fields))}")
        if self._sense_line:
            raise _repeated("the objective's sense", self._sense_line)
        self._draft.maximize, self._sense_line = _SENSES[fields[0].upper()], line

    def objective_name(self, fields: list[str], line: int) -> None:
        """Which of several N rows is the objective."""
        self._objective = " ".join(fields)

    def row(self, fields: list[str], line: int) -> None:
        """``kind name``."""
        kind = fields[0].upper()
        if kind == "N" and len(fields) == 6:
            raise unsupported("multiple objectives")
        if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
            raise _malformed("N, L, G or E and then a row's name", fields)
        name = fields[1]
        if name in self._kinds:
            raise _repeated(f"row {name}", self._kinds[name][1])
        self._kinds[name] = (kind, line)
        self._entries[name] = {}
        if kind == "N" and self._objective is None:
            self._objective = name

    def column(self, fields: list[str], line: int) -> None:
        """``column row value [row value]``, or a marker. Most of a file's lines come here."""
        count = len(fields)
        if (count != 3 and count != 5) or fields[1] not in self._entries:
            if self._marker(fields):
                return
            fields = self._completed(fields)
        if fields[0] != self._column_name:
            self._start_column(fields[0], line)
        j, numbers = self._column, self._draft.numbers
        for k in (1,) if len(fields) == 3 else (1, 3):
            row = self._entries.get(fields[k])
            if row is None:
                raise _undeclared(fields[k])
            if j in row:
                raise self._repeated_entry(fields[0], fields[k], line)
            row[j] = numbers[fields[k + 1]]

    def _marker(self, fields: list[str]) -> bool:
        words = [field.strip("'\"‘’“”").upper() for field in fields]
        if "MARKER" not in words[-2:-1]:
            return False
        if words[-1] in ("SOSORG", "SOSEND"):
            raise unsupported("SOS constraints")
        if words[-1] not in ("INTORG", "INTEND"):
            raise InputError(f"a marker must be 'INTORG' or 'INTEND', not {quoted(fields[-1])}")
        self._in_marker, self._column_name = words[-1] == "INTORG", ""
        return True

    def _completed(self, fields: list[str]) -> list[str]:
        """In fixed MPS a blank name repeats the one above."""
        if not self._is_free and len(fields) in (2, 4) and self._column_name:
            return [self._column_name, *fields]
        if len(fields) not in (3, 5):
            raise _malformed("a column's name and one or two pairs of row and value", fields)
        return fields

    def _start_column(self, name: str, line: int) -> None:
        columns = self._draft.columns
        if name in columns and (columns[name] in self._marked) != self._in_marker:
            raise InputError(f"column {name} stands both inside and outside the integer markers")
        if name.upper() == "RHS":
            self._rhs_column_line = line
        self._column_name, self._column = name, columns.setdefault(name, len(columns))
        if self._in_marker:
            self._marked.add(self._column)

    def _repeated_entry(self, column: str, row: str, line: int) -> InputError:
        current = ""
        for number, fields in self._reread():
            current = fields[0] if len(fields) % 2 else current
            if current == column and row in fields[len(fields) % 2 :: 2]:
                line = number
                break
        return _repeated(f"the coefficient of {column} in {row}", line)

    def right_side(self, fields: list[str], line: int) -> None:
        """``[set] row value [row value]``."""
        self._pairs("RHS", self._right_sides, fields, line)

    def range(self, fields: list[str], line: int) -> None:
        """``[set] row value [row value]``."""
        self._pairs("RANGES", self._ranges, fields, line)

    def _pairs(self, section: str, given: _Given, fields: list[str], line: int) -> None:
        if not 2 <= len(fields) <= 5:
            raise _malformed(f"a name for {section} and one or two pairs of row and value", fields)
        if len(fields) % 2:
            self._note_set(section, fields[0], line)
        for k in range(len(fields) % 2, len(fields), 2):
            name, token = fields[k], fields[k + 1]
            if name not in self._kinds:
                raise _undeclared(name)
            if name in given:
                raise _repeated(f"the {section} value of {name}", given[name][1])
            self._draft.numbers.infinity(token)
            is_constant = section == "RHS" and name == self._objective
            if self._kinds[name][0] == "N" and not is_constant and self._draft.numbers[token]:
                self._draft.doubt("N", line, f"{name} is an N row, so this value has no effect")
            given[name] = (token, line)

    def _note_set(self, section: str, name: str, line: int) -> None:
        if self._set_names.setdefault(section, name) != name:
            message = f"{section} has a second set, {name}; all are read, but some tools skip it"
            self._draft.doubt(section, line, message)

    def bound(self, fields: list[str], line: int) -> None:
        """``kind [set] column [value]``."""
        kind = fields[0].upper()
        if kind in ("SC", "SI"):
            raise unsupported("semi-continuous variables")
        name = self._bounded_column(kind, fields, line)
        j = self._draft.columns[name]
        tokens = _BOUNDS_WITHOUT_VALUE.get(kind) or {_RELATION_OF_BOUND[kind]: fields[-1]}
        if kind in _BOUNDS_WITHOUT_VALUE and fields[-1] != name:
            self._doubt_needless_value(kind, fields[-1], line)
        for relation, token in tokens.items():
            lower, upper = self._draft.sides(relation, token, line)
            if relation != "L":
                self._set_bound("lower", name, lower, (kind, line))
            if relation != "G":
                self._set_bound("upper", name, upper, (kind, line))
        if kind in ("LI", "UI", "BV"):
            self._draft.integer.add(j)

    def _doubt_needless_value(self, kind: str, token: str, line: int) -> None:
        """Some writers fill the field with 0, 1 or an infinity; any other value was meant."""
        numbers = self._draft.numbers
        if not numbers.infinity(token) and numbers[token] not in (0, 1):
            self._draft.doubt("value", line, f"{kind} takes no value, so {token} has no effect")

    def _bounded_column(self, kind: str, fields: list[str], line: int) -> str:
        columns = self._draft.columns
        if kind in _RELATION_OF_BOUND and len(fields) in (3, 4):
            has_set = len(fields) == 4
        elif kind in _BOUNDS_WITHOUT_VALUE and len(fields) in (2, 3, 4):
            has_set = len(fields) > 2 and (fields[2] in columns or fields[1] not in columns)
        else:
            raise _malformed("a bound such as 'UP BND x 4' or 'FR BND x'", fields)
        name = fields[1 + has_set]
        if name not in columns:
            raise InputError(f"the bound is for {quoted(name)}, which is not in COLUMNS")
        if has_set:
            self._note_set("BOUNDS", fields[1], line)
        return name

    def _set_bound(self, which: str, name: str, value: Side, origin: tuple[str, int]) -> None:
        """Two kinds of line may agree on a bound, as ``BV`` and ``UP 1`` do."""
        j = self._draft.columns[name]
        bounds = self._draft.lower if which == "lower" else self._draft.upper
        kind, line = self._bound_lines[which].setdefault(j, origin)
        if j in bounds and (kind == origin[0] or bounds[j] != value):
            raise _repeated(f"the {which} bound of {name}", line)
        bounds[j] = value

    def close(self) -> None:
        """Apply what could not be known line by line."""
        draft = self._draft
        if self._objective is not None and self._kinds.get(self._objective, " ")[0] != "N":
            raise InputError(f"OBJNAME names {quoted(self._objective)}, which is not an N row")
        for name, (kind, line) in self._kinds.items():
            token, line = self._right_sides.get(name, ("0", line))
            try:
                self._close_row(name, kind, token, line)
            except InputError as error:
                raise InputError(error.cause, line=line) from None
        draft.integer |= self._marked
        for j in self._marked - draft.lower.keys() - draft.upper.keys():
            draft.upper[j] = draft.numbers["1"]
        draft.doubt_negative_uppers({j: at[1] for j, at in self._bound_lines["upper"].items()})
        if self._rhs_column_line and not self._right_sides:
            message = "RHS is read as a variable; is the line that opens its section missing?"
            draft.doubt("header", self._rhs_column_line, message)
        if self.sense_comment_line and not self._sense_line:
            draft.maximize = True
            message = "PuLP's *SENSE:Maximize is read as maximise; other tools take it for a "
            draft.doubt("sense", self.sense_comment_line, message + "comment and minimise")

    def _close_row(self, name: str, kind: str, token: str, line: int) -> None:
        draft, row = self._draft, self._entries[name]
        if name == self._objective:
            draft.objective_name, draft.cost, draft.constant = name, row, -draft.numbers[token]
        elif kind == "N":
            draft.add_row(name, row, None, None)
        elif name in self._ranges:
            draft.add_row(name, row, *self._ranged_sides(kind, token, self._ranges[name][0]))
        else:
            draft.add_row(name, row, *draft.sides(kind, token, line))

    def _ranged_sides(self, kind: str, side_token: str, range_token: str) -> tuple[Side, Side]:
        numbers = self._draft.numbers
        if numbers.infinity(side_token):
            raise InputError(f"a row with a range needs a finite side, not {quoted(side_token)}")
        side, infinity = numbers[side_token], numbers.infinity(range_token)
        if kind == "G" or (kind == "E" and (infinity or numbers[range_token]) > 0):
            return side, None if infinity else side + abs(numbers[range_token])
        return None if infinity else side - abs(numbers[range_token]), side


def _repeated(what: str, first_line: int) -> InputError:
    return InputError(f"{what} is given twice: here and on line {first_line}")


def _undeclared(row: str) -> InputError:
    return InputError(f"{quoted(row)} is not declared in ROWS")


def _malformed(expected: str, fields: list[str]) -> InputError:
    return InputError(f"expected {expected}, not {quoted(' '.join(fields))}")
