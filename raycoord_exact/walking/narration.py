"""A walk as lines of text that a person can follow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from raycoord_exact.arithmetic.surds import Number, real_to_brief_text
from raycoord_exact.walking.result import Grade, Step, Walk

_SHOWN = 8
_WIDTH = 24
_FIRST_STEPS, _LAST_STEPS = 30, 10


def narrate(walk: Walk, *, every_step: bool = False) -> Iterator[str]:
    """Stage by stage. Long lists are cut short, and so is a long trace unless ``every_step``."""
    options = walk.options
    yield _line("rules", f"{options.rules}, ray {options.ray}, start {options.start}")
    yield from _stages(walk)
    yield from _trace(walk, every_step)
    yield _line("outcome", f"{walk.outcome} after {walk.steps} step{'s' * (walk.steps != 1)}")
    yield _line("reason", walk.reason)
    if walk.point is not None and walk.objective is not None:
        yield _line("point" if walk.outcome == "found" else "last point", _values(walk.point))
        yield _line("objective", real_to_brief_text(walk.objective))
    if walk.grade is not None:
        yield _line("grade", _grade(walk.grade))


def _stages(walk: Walk) -> Iterator[str]:
    problem, names = walk.problem, walk.problem.variable_names
    if walk.vertex is not None:
        yield _line("vertex", _values(walk.vertex))
    if walk.basis is not None:
        labels = _listed([space.label(problem) for space in walk.basis.half_spaces])
        yield _line("basis", labels + " (the vertex is degenerate)" * walk.basis.degenerate)
    if walk.direction is not None:
        yield _line("direction", _values(dict(zip(names, walk.direction, strict=True)), 2 * _WIDTH))
    if walk.start is not None and walk.start_axis is not None:
        start = _values(dict(zip(names, walk.start, strict=True)))
        yield _line("start", f"{start}, on a plane of {names[walk.start_axis]}")
    if walk.order:
        turns = [f"{names[axis]} {'up' if up else 'down'}" for axis, up in walk.order]
        yield _line("order", _listed(turns))
    if walk.lattice:
        vectors = [_listed([f"{names[j]} {a:+}" for j, a in v.items()]) for v in walk.lattice]
        yield _line("lattice", _listed([f"({vector})" for vector in vectors]))


def _trace(walk: Walk, every_step: bool) -> Iterator[str]:
    point = dict(enumerate(walk.start or ()))
    hidden = range(0) if every_step else range(_FIRST_STEPS + 1, walk.steps - _LAST_STEPS + 1)
    for number, step in enumerate(walk.trace, start=1):
        if number not in hidden:
            yield _line(f"step {number}", _step(walk, point, step))
        elif number == hidden.start:
            yield _line("...", f"{len(hidden)} more (--all-steps shows them)")
        point.update(step.landed)


def _step(walk: Walk, before: Mapping[int, Number], step: Step) -> str:
    names = walk.problem.variable_names
    outside = "" if step.clipped_by is None else f", outside {step.clipped_by.label(walk.problem)}"
    if step.axis is None:
        rounded, landed = (
            _values({names[j]: x for j, x in {**before, **changes}.items()})
            for changes in (step.rounded, step.landed)
        )
        moved = f"; neighbours lead to {landed}" if step.landed != step.rounded else ""
        return f"rounds to {rounded}{outside}{moved}"
    old, new, landing = (
        real_to_brief_text(values[step.axis], _WIDTH)
        for values in (before, step.rounded, step.landed)
    )
    back = outside and f"; back to the boundary at {landing}"
    return f"{names[step.axis]} from {old} to {new}{outside}{back}"


def _grade(grade: Grade) -> str:
    facts = {"the optimum is": grade.optimum, "the gap is": grade.gap}
    if grade.optimum is None:
        facts["the proved bound is"] = grade.bound
    details = [f"{k} {real_to_brief_text(x)}" for k, x in facts.items() if x is not None]
    headline = {
        "optimal": "optimal",
        "suboptimal": "suboptimal: a better solution exists",
        "missed": "missed: a solution exists",
        "infeasible": "infeasible: there was no solution to find",
        "unbounded": "unbounded: solutions exist, but no optimum",
        "undecided": "undecided: the exact solver reached its limit",
    }[grade.quality]
    return headline if grade.quality == "optimal" else "; ".join([headline, *details])


def _values(values: Mapping[str, Number], width: int = _WIDTH) -> str:
    """A long point shows its first values that are not zero."""
    shown: Iterable[tuple[str, Number]] = values.items()
    if len(values) > _SHOWN:
        shown = [(name, x) for name, x in shown if x][:_SHOWN]
    return _listed([f"{name} = {real_to_brief_text(x, width)}" for name, x in shown], len(values))


def _listed(items: Sequence[str], count: int = 0) -> str:
    shown = list(items[:_SHOWN])
    rest = max(count, len(items)) - len(shown)
    return ", ".join(shown + [f"and {rest} more"] * (rest > 0))


def _line(title: str, text: str) -> str:
    return f"{title:<11}{text}"
