"""MIPLIB's form, and Gurobi's .sol, which differs only in its comments."""

from __future__ import annotations

import re
from collections.abc import Container

from raycoord_exact.errors import InputError
from raycoord_exact.formats.solutions.listing import Claim, Entry, Line, Listing

MARKS: dict[str, Claim] = {
    "=infeas=": "infeasible",
    "=unbounded=": "unbounded",
    "=unknown=": "unknown",
}
_GUROBI_OBJECTIVE = re.compile(r"# ?objective value ?= ?(\S+)", re.IGNORECASE)


def read_miplib(lines: list[Line], variables: Container[str]) -> Listing:
    """``=obj= VALUE`` or a mark, then ``name value`` lines. ``#`` starts a comment."""
    listing = Listing()
    for line in lines:
        name, _, value = line.text.rpartition(" ")
        if line.text.lower().startswith("=obj=") and (name == "=obj=" or name not in variables):
            listing.set_objective(line.text[len("=obj=") :].strip(), line)
        elif name in variables:
            listing.entries.append(Entry(name, value, line.number))
        elif objective := _GUROBI_OBJECTIVE.fullmatch(line.text):
            listing.solver, listing.digits = "gurobi", 17
            listing.set_objective(objective[1], line)
        elif line.text.lower() in MARKS:
            listing.status = MARKS[line.text.lower()]
        elif not line.text.startswith("#"):
            if not name:
                raise line.malformed("a variable's name, a space and a value")
            listing.entries.append(Entry(name.removesuffix(" ="), value, line.number))
    if listing == Listing():
        raise InputError("the file holds only comments")
    if listing.status == "infeasible" and (listing.entries or listing.objective):
        raise InputError("the file says =infeas= but also gives values")
    return listing
