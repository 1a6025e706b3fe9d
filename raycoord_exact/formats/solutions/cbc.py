"""What CBC's ``solution`` command writes."""

from __future__ import annotations

import re

from raycoord_exact.formats.solutions.listing import Claim, Entry, Line, Listing

START = re.compile(r"([a-z][a-z ()-]*?) [-−–] objective value (\S+)$", re.IGNORECASE)
_ENTRY = re.compile(r"(?:\*\* ?)?([0-9]{1,18}) (.+) (\S+) \S+")


def read_cbc(lines: list[Line]) -> Listing:
    """A headline, then ``index name value dual``. Rows, if printed, come before the columns."""
    headline, objective = START.findall(lines[0].text)[0]
    listing = Listing(_status(headline.lower()), solver="cbc", digits=8, decimals=8)
    listing.set_objective(objective, lines[0])
    previous, restarted = -1, False
    for line in lines[1:]:
        match = _ENTRY.fullmatch(line.text)
        if match is None or (restarted and int(match[1]) <= previous):
            raise line.malformed("the next index, a name, a value and a dual value")
        if int(match[1]) <= previous:
            listing.entries, restarted = [], True
        previous = int(match[1])
        listing.entries.append(Entry(match[2], match[3], line.number))
    return listing


def _status(headline: str) -> Claim:
    if headline.startswith("optimal"):
        return "optimal"
    if headline in ("infeasible", "integer infeasible"):
        return "infeasible"
    if headline == "unbounded":
        return "unbounded"
    has_point = headline.startswith("stopped") and "no integer solution" not in headline
    return "feasible" if has_point else "unknown"
