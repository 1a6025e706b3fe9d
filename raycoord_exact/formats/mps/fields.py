"""Cuts a data line of fixed MPS into fields, where names may hold spaces."""

from __future__ import annotations

from raycoord_exact.errors import InputError

_FIELDS = ((1, 3), (4, 12), (14, 22), (22, 39), (39, 47), (47, 72))
_GAPS = (0, 3, 12, 13, 22, 38, 47)


def fixed_fields(line: str) -> list[str]:
    """The fields that are not blank. Columns from 73 may hold a card number, but no entry."""
    for start in (14, 39):
        if line[start : start + 1] == "$":
            line = line[:start]
    overflows = (line[71:72].strip() and line[72:73].strip()) or len(line[72:].split()) > 1
    if overflows or any(line[gap : gap + 1].strip() for gap in _GAPS):
        raise InputError("this line does not keep to the columns of fixed MPS")
    return [field for start, end in _FIELDS if (field := line[start:end].strip())]
