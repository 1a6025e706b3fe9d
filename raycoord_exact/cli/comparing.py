"""The options and the progress bar that diff, replay, audit and shrink share."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Annotated, Any

import typer
from rich import progress

from raycoord_exact.cli.output import console
from raycoord_exact.errors import InputError

AGAINST_HELP = (
    "twin, highs, scipy, scip, cbc, glpk, file.py:function, module:function, or a command with "
    "{model} and {solution} (for a walk: {model.json} and {trace})."
)

Against = Annotated[str, typer.Option(metavar="X", help=AGAINST_HELP)]
Options = Annotated[
    list[str] | None,
    typer.Option("--option", metavar="NAME=VALUE", help="Passed to the solver. May be repeated."),
]
IsWalk = Annotated[bool, typer.Option("--walk", help="The function is a walk, not a solver.")]
Rules = Annotated[str | None, typer.Option(metavar="R", help="Of a walk: paper or repaired.")]
Ray = Annotated[
    str | None, typer.Option(metavar="R", help="Of a walk: bisector, naive, cube or anchor.")
]
Start = Annotated[str | None, typer.Option(metavar="S", help="Of a walk: line or ray.")]
MaxSteps = Annotated[int | None, typer.Option(metavar="N", help="Of a walk: its most steps.")]
Feasibility = Annotated[
    str | None, typer.Option(metavar="T", help="Tolerance; by default the solver's, else 1e-6.")
]
Integrality = Feasibility
Gap = Annotated[
    str | None, typer.Option(metavar="T", help="Relative gap; by default the solver's, else 1e-4.")
]
Timeout = Annotated[
    float, typer.Option(metavar="SECONDS", help="For the implementation, on one case.")
]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="For each exact solve.")]


def parse_options(texts: list[str] | None) -> dict[str, Any] | None:
    """``name=value`` as a flag, an integer, a float or else text. A bare name is true."""
    options = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not name:
            raise InputError(f"--option {text!r} has no name; write NAME=VALUE")
        options[name] = _typed(value) if equals else True
    return options or None


def _typed(text: str) -> Any:
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return number
    return {"true": True, "false": False}.get(text.lower(), text)


def given_tolerances(**tolerances: str | None) -> dict[str, str]:
    """Those that were set."""
    return {name: value for name, value in tolerances.items() if value is not None}


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[..., None]]:
    """Yields ``update(completed=, total=, description=)``. Shown only on a terminal."""
    output = console(stderr=True)
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.completed:.0f}"),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
    )
    with progress.Progress(
        *columns, console=output, transient=True, disable=not output.is_terminal
    ) as bar:
        task = bar.add_task(description, total=None)
        yield lambda **state: bar.update(task, **state)
