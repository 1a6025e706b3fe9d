"""Writes an exact result in MIPLIB's form."""

from __future__ import annotations

from raycoord_exact.arithmetic.rationals import to_rational
from raycoord_exact.files import PathLike, write_text
from raycoord_exact.formats.names import written_names
from raycoord_exact.formats.numerals import number_text
from raycoord_exact.formats.solutions.miplib import MARKS
from raycoord_exact.model.result import Result


def write_solution(result: Result, path: PathLike) -> None:
    """``=obj= VALUE`` or a mark, then every variable; ``p/q`` where no decimal is exact."""
    if result.objective is not None:
        lines = [f"=obj= {number_text(to_rational(result.objective))}"]
    else:
        marks = {claim: mark for mark, claim in MARKS.items()}
        lines = [marks["unknown" if result.status in ("limit", "optimal") else result.status]]
    names = list(result.values)
    if not all(map(_fits_a_line, names)):
        names = written_names("lp", names, "x")
    values = (number_text(to_rational(value)) for value in result.values.values())
    lines += map(" ".join, zip(names, values, strict=True))
    write_text(path, "\n".join(lines) + "\n")


def _fits_a_line(name: str) -> bool:
    return name.isprintable() and name == " ".join(name.split()) and name != "=obj="
