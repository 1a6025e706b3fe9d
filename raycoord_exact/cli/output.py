"""What all commands share: exit statuses, JSON and the two consoles."""

from __future__ import annotations

import json
from collections.abc import Mapping
from enum import IntEnum
from fractions import Fraction
from pathlib import PurePath
from typing import Annotated

import typer
from flint import fmpq
from rich.console import Console

from raycoord_exact.arithmetic.rationals import to_text

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


class Exit(IntEnum):
    """Exit statuses other than 0, which means that the job was done."""

    FAULT_FOUND = 1
    BAD_INPUT = 2
    LIMIT = 3
    INTERRUPTED = 130


def console(*, stderr: bool = False) -> Console:
    """A console that prints names from a model as they are, never as markup."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def print_json(content: Mapping[str, object]) -> None:
    """Print one object, with exact numbers as strings."""
    print(json.dumps(content, indent=2, default=_plain, allow_nan=False))


def _plain(value: object) -> object:
    if isinstance(value, Fraction | fmpq):
        return to_text(value)
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")
