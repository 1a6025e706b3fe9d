"""Registers the commands and turns expected errors into one line and exit status 2."""

from __future__ import annotations

import importlib
import io
import sys
import warnings
from typing import Annotated

import typer

from raycoord_exact.cli.output import Exit
from raycoord_exact.errors import FormatWarning, InputError, MissingExtraError
from raycoord_exact.version import __version__

COMMANDS = ("solve", "check", "walk", "diff", "replay", "report", "audit", "shrink")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"raycoord-exact {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Solve LPs and MILPs exactly, with proofs, and test float solvers against the answer."""


def _build(arguments: list[str]) -> typer.Typer:
    """Import only the command that was asked for, so that each starts quickly."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in [name for name in COMMANDS if arguments[:1] == [name]] or COMMANDS:
        app.command(name)(importlib.import_module(f"raycoord_exact.cli.{name}").command)
    return app


def _print_warning(message: Warning | str, *_details: object, **_more: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. Always ends by raising ``SystemExit``."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may not fit the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", FormatWarning)
        warnings.showwarning = _print_warning
        try:
            _build(arguments)(arguments, prog_name="raycoord")
        except (InputError, MissingExtraError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            sys.exit(Exit.BAD_INPUT)
