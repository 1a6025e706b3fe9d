"""From what the user says after ``--against`` to an implementation."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Mapping
from typing import Any

from raycoord_exact.differential.adapters import solvers
from raycoord_exact.differential.adapters.functions import Function, named_function, passed_function
from raycoord_exact.differential.adapters.programs import FILES, parse_program
from raycoord_exact.differential.adapters.solvers import (
    BuiltInSolver,
    FunctionSolver,
    ProgramSolver,
)
from raycoord_exact.differential.adapters.walks import FunctionWalk, ProgramWalk, Twin
from raycoord_exact.errors import InputError

Against = str | Callable[..., Any]
WalkImplementation = Twin | FunctionWalk | ProgramWalk
Implementation = BuiltInSolver | FunctionSolver | ProgramSolver | WalkImplementation

KNOWN = ("twin", *solvers.BUILT_IN)

_FUNCTION = re.compile(r"(.+\.py|\w+(\.\w+)*):\w+(\.\w+)*")


def choose_implementation(
    against: Against, options: Mapping[str, Any] | None = None, *, walk: bool = False
) -> Implementation:
    """Nothing is imported or run. ``walk`` says that a function is a walk, not a solver."""
    plain = _plain_options(options)
    chosen = _choose(against, plain, walk)
    if walk and not isinstance(chosen, WalkImplementation):
        raise InputError(f"{chosen.name} is a solver, not a walk")
    if plain and not isinstance(chosen, BuiltInSolver | FunctionSolver):
        raise InputError(f"{chosen.name} takes no solver options, but was given {', '.join(plain)}")
    return chosen


def names_local_code(implementation: Implementation) -> bool:
    """Whether it names a file or a module that is found from the working folder."""
    if isinstance(implementation, ProgramSolver | ProgramWalk):
        paths = implementation.program.words
    elif isinstance(implementation, FunctionSolver | FunctionWalk):
        place = implementation.name.rpartition(":")[0]
        top = place.partition(".")[0]
        paths = (place,) if implementation.function.is_in_file else (top, f"{top}.py")
    else:
        return False
    return any(os.path.exists(path) and not os.path.isabs(path) for path in paths)


def _choose(against: Against, options: dict[str, Any], walk: bool) -> Implementation:
    if callable(against):
        return _function(passed_function(against), options, walk)
    if against == "twin":
        return Twin()
    if against in solvers.BUILT_IN:
        solvers.require_installed(against)
        return BuiltInSolver(against, options)
    if isinstance(against, str) and any(placeholder in against for placeholder in FILES):
        program = parse_program(against)
        if "trace.json" in program.files:
            return ProgramWalk(against, program)
        if "model.json" in program.files:
            raise InputError("{model.json} is for a walk; a solver reads {model} or {model.mps}")
        return ProgramSolver(against, program)
    if isinstance(against, str) and _FUNCTION.fullmatch(against):
        return _function(named_function(against), options, walk)
    raise InputError(
        f"against={against!r} is not known; use one of: {', '.join(KNOWN)}, "
        "file.py:function, module:function, or a command with {model} and {solution}"
    )


def _function(function: Function, options: dict[str, Any], walk: bool) -> Implementation:
    if walk:
        return FunctionWalk(function.name, function)
    return FunctionSolver(function.name, options, function)


def _plain_options(options: Mapping[str, Any] | None) -> dict[str, Any]:
    """Options are stored in records, so they hold only what JSON does."""
    if options is not None and not isinstance(options, Mapping):
        raise InputError(f"options={options!r} must be a mapping from names to values")
    for name, value in (options or {}).items():
        finite = not isinstance(value, float) or math.isfinite(value)
        if not (isinstance(name, str) and isinstance(value, int | float | str) and finite):
            raise InputError(f"the option {name}={value!r} must be a finite number, text or a flag")
    return dict(options or {})
