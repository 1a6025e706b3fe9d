"""A walk as plain JSON data. Exact numbers are text; a surd is text that SymPy parses."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from raycoord_exact.arithmetic.surds import Number, real_to_text
from raycoord_exact.model.problem import Problem
from raycoord_exact.walking.divergence.proof import Divergence
from raycoord_exact.walking.halfspaces import HalfSpace
from raycoord_exact.walking.result import Grade, Step, Walk


def walk_to_json(walk: Walk) -> dict[str, Any]:
    """What ``raycoord walk --json`` prints. A stage that was not reached is null or empty."""
    problem, options, basis = walk.problem, walk.options, walk.basis
    names = problem.variable_names
    return {
        "outcome": walk.outcome,
        "reason": walk.reason,
        "steps": walk.steps,
        "point": _texts(walk.point),
        "objective": _text(walk.objective),
        "grade": walk.grade and _grade(walk.grade),
        "rules": options.rules,
        "ray": options.ray,
        "start": options.start,
        "max_steps": options.max_steps,
        "vertex": _texts(walk.vertex),
        "basis": basis and [_half_space(problem, space) for space in basis.half_spaces],
        "degenerate": basis and basis.degenerate,
        "direction": _in_order(names, walk.direction),
        "start_point": _in_order(names, walk.start),
        "order": [{"axis": names[axis], "up": up} for axis, up in walk.order],
        "lattice": [{names[j]: real_to_text(a) for j, a in v.items()} for v in walk.lattice],
        "trace": [_step(problem, step) for step in walk.trace],
        "proof": walk.proof and _proof(names, walk.proof),
    }


def _text(value: Number | None) -> str | None:
    return None if value is None else real_to_text(value)


def _texts(values: Mapping[str, Number] | None) -> dict[str, str] | None:
    return None if values is None else {name: real_to_text(x) for name, x in values.items()}


def _in_order(names: Iterable[str], values: Iterable[Number] | None) -> dict[str, str] | None:
    return None if values is None else _texts(dict(zip(names, values, strict=True)))


def _half_space(problem: Problem, space: HalfSpace) -> dict[str, Any]:
    names = problem.row_names if space.kind == "row" else problem.variable_names
    return {
        "number": space.number,
        "kind": space.kind,
        "name": names[space.position],
        "side": space.side,
    }


def _step(problem: Problem, step: Step) -> dict[str, Any]:
    names = problem.variable_names
    return {
        "axis": None if step.axis is None else names[step.axis],
        "rounded": {names[j]: real_to_text(x) for j, x in step.rounded.items()},
        "clipped_by": step.clipped_by and _half_space(problem, step.clipped_by),
        "landed": {names[j]: real_to_text(x) for j, x in step.landed.items()},
    }


def _proof(names: Iterable[str], proof: Divergence) -> dict[str, Any]:
    return {
        "step": proof.step,
        "point": _in_order(names, proof.point),
        "clips": list(proof.clips),
        "shift": dict(zip(names, map(real_to_text, proof.shift), strict=True)),
    }


def _grade(grade: Grade) -> dict[str, Any]:
    return {
        "quality": grade.quality,
        "optimum": _text(grade.optimum),
        "gap": _text(grade.gap),
        "bound": _text(grade.bound),
        "best": _texts(grade.best),
    }
