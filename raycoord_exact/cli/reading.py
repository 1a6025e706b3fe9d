"""The arguments and options of every command that reads a file."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from raycoord_exact.formats.limits import ReadLimits
from raycoord_exact.formats.models import read
from raycoord_exact.model.problem import Problem

ModelArgument = Annotated[
    Path,
    typer.Argument(
        metavar="MODEL", help="An MPS or CPLEX LP file, plain or compressed; - is standard input."
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The model's code page, if it is guessed wrongly."),
]


def _limit(flag: str, meaning: str, default: int) -> object:
    return typer.Option(flag, metavar="N", min=1, help=f"{meaning}  [default: {default}]")


_DEFAULT = ReadLimits()
MaxBytes = Annotated[
    int | None, _limit("--max-bytes", "Largest input, decompressed.", _DEFAULT.max_bytes)
]
MaxExpansion = Annotated[
    int | None, _limit("--max-expansion", "Largest compression ratio.", _DEFAULT.max_expansion)
]
MaxDigits = Annotated[int | None, _limit("--max-digits", "Longest number.", _DEFAULT.max_digits)]
MaxExponent = Annotated[
    int | None, _limit("--max-exponent", "Largest decimal exponent.", _DEFAULT.max_exponent)
]
MaxCount = Annotated[
    int | None, _limit("--max-count", "Largest count in a certificate.", _DEFAULT.max_count)
]


def read_limits(**given: int | None) -> ReadLimits:
    """The limits for options named like the fields of ``ReadLimits``; ``None`` is the default."""
    return ReadLimits(**{name: value for name, value in given.items() if value is not None})


def load_model(
    path: Path, limits: ReadLimits | None = None, *, encoding: str | None = None
) -> Problem:
    """Read the model that a command was given."""
    return read(path, limits=limits, encoding=encoding)
