"""What glpsol writes with ``-w`` (values by position) and with ``-o`` (a printed report)."""

from __future__ import annotations

import re

from raycoord_exact.formats.solutions.listing import Claim, Entry, Line, Listing, cut_short

RAW_START = re.compile(r"c problem:|s (bas|mip|ipt) [0-9]", re.IGNORECASE)
REPORT_START = re.compile(r"problem:( |$)", re.IGNORECASE)
_STATUSES: dict[str, Claim] = {
    "optimal": "optimal",
    "integer optimal": "optimal",
    "feasible": "feasible",
    "integer non-optimal": "feasible",
    "infeasible (final)": "infeasible",
    "integer empty": "infeasible",
    "unbounded": "unbounded",
}
_STATUS_OF_LETTERS: dict[str, Claim] = {
    **dict.fromkeys(("o", "ff"), "optimal"),
    **dict.fromkeys(("f", "fi", "fu"), "feasible"),
    **dict.fromkeys(("n", "nf", "ni", "nn", "nu"), "infeasible"),
    "fn": "unbounded",
}
_SUMMARY = re.compile(r"s (bas|mip|ipt) [0-9]+ [0-9]+ ([a-z](?: [a-z])?) (\S+)")
_OBJECTIVE = re.compile(r"objective:(?: .*)? (\S+) \(m(?:in|ax)imum\)", re.IGNORECASE)
_COLUMN_MARKS = ("*", "b", "nl", "nu", "nf", "ns")


def read_glpk_raw(lines: list[Line]) -> Listing:
    """``s kind rows columns status objective``, then ``j column [state] value [dual]``."""
    listing = Listing(is_dense=True, solver="glpk", digits=15)
    kind, stated = "", None
    for line in lines:
        text = line.text.lower()
        fields, value_at = text.split(" "), 3 if kind == "bas" else 2
        if text.startswith("c status: "):
            stated = _STATUSES.get(text.removeprefix("c status: "))
        elif summary := _SUMMARY.fullmatch(text):
            kind, letters = summary[1], summary[2].replace(" ", "")
            status = stated or _STATUS_OF_LETTERS.get(letters, "unknown")
            listing.status = _weakened(status, is_interior=kind == "ipt")
            listing.set_objective(summary[3], line)
        elif fields[0] == "e" and kind:
            return listing
        elif kind and fields[:2] == ["j", str(len(listing.entries) + 1)] and len(fields) > value_at:
            listing.entries.append(Entry(None, fields[value_at], line.number))
        elif fields[0] not in ("c", "i"):
            raise line.malformed("the next line of a GLPK solution")
    if kind and listing.status not in ("optimal", "feasible"):
        return listing
    raise cut_short(lines, "'e o f'")


def _weakened(status: Claim, *, is_interior: bool) -> Claim:
    """The interior-point method says "infeasible" when the primal or the dual is."""
    return "infeasible-or-unbounded" if is_interior and status == "infeasible" else status


def read_glpk_report(lines: list[Line]) -> Listing:
    """A heading, a table of rows and a table of columns."""
    texts = [line.text.lower() for line in lines]
    stated = next((text for text in texts if text.startswith("status: ")), None)
    if stated is None:
        raise cut_short(lines, "Status")
    listing = Listing(is_dense=True, solver="glpk", digits=6)
    is_interior = False
    for position, (text, line) in enumerate(zip(texts, lines, strict=True)):
        if objective := _OBJECTIVE.fullmatch(text):
            listing.set_objective(objective[1], line)
        elif text.startswith("no. column name"):
            is_interior = " st " not in text and text.endswith("marginal")
            listing.entries = _report_columns(lines, position + 2)
            break
    status = _STATUSES.get(stated.removeprefix("status: "), "unknown")
    listing.status = _weakened(status, is_interior=is_interior)
    return listing


def _report_columns(lines: list[Line], position: int) -> list[Entry]:
    """A long name stands on a line of its own. The table ends where the numbering does."""
    entries: list[Entry] = []
    while position < len(lines) and lines[position].fields[0] == str(len(entries) + 1):
        fields = lines[position].fields
        if len(fields) == 2 and position + 1 < len(lines):
            position += 1
            fields += lines[position].fields
        values = [field for field in fields[2:] if field.lower() not in _COLUMN_MARKS]
        if not values:
            raise lines[position].malformed("a column's number, name and activity")
        entries.append(Entry(fields[1], values[0], lines[position].number))
        position += 1
    if position >= len(lines):
        raise cut_short(lines, "'End of output'")
    return entries
