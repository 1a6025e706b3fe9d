"""A walk in any number of variables: its objective and its slacks, step by step."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from flint import fmpq

from raycoord_exact.arithmetic.rationals import ZERO, dot
from raycoord_exact.reporting.geometry.frame import Point
from raycoord_exact.reporting.geometry.region import space_name
from raycoord_exact.reporting.geometry.scales import (
    EvenScale,
    SignedLogScale,
    even_scale,
    scale_from_zero,
    shifted_name,
)
from raycoord_exact.reporting.geometry.scene import SIZE, Canvas, Panel, Spot, printable
from raycoord_exact.reporting.geometry.story import Route, Story
from raycoord_exact.reporting.geometry.styles import SERIES
from raycoord_exact.walking.halfspaces import HalfSpace, half_spaces

Series = list[tuple[int, fmpq]]

_MOST_JOINED = 60
"""A longer series is drawn as dots: the lines of its bounces would merge into a block."""

_IGNORED = 0.2
"""The smallest fifth of the values may be too near zero to tell from it."""


def objective_chart(story: Story) -> Panel:
    """Both walks, between the objective at the vertex and that at the optimum."""
    data, vertex = story.problem.data, story.exact.vertex
    assert vertex is not None
    base, name = data.objective_at(vertex), printable(story.problem.objective_name)
    exact, twin = (
        _series(story, route, lambda point: data.objective_at(point) - base)
        for route in (story.exact, story.twin)
    )
    levels = {"bound": ZERO}
    if story.optimum:
        levels["level"] = data.objective_at(story.optimum) - base
    scale = _scale(exact, twin, list(levels.values()))
    chart = _Chart(story, scale)
    for style, level in levels.items():
        chart.canvas.add(style, [(0, scale.place(level)), (SIZE, scale.place(level))])
    chart.draw("exact", exact, "landed")
    chart.draw("float", twin, "float-landed")
    for style, route, series in (("end", story.exact, exact), ("float-end", story.twin, twin)):
        if route and route.end:
            ends = [k for k, (_, point) in enumerate(route.stops()) if point == route.end]
            chart.canvas.add(style, chart.spots([series[k] for k in ends[-1:]]))
    if story.parting:
        chart.canvas.add("parting", chart.spots([p for p in exact if p[0] == story.parting[0]]))
    if isinstance(scale, EvenScale):
        return chart.panel(
            "Objective by step", name, EvenScale(scale.low + base, scale.high + base)
        )
    return chart.panel("Objective by step", shifted_name(name, base), scale)


def slack_chart(story: Story) -> tuple[Panel, dict[str, str]]:
    """The slacks that matter most, and what each one's style means."""
    spaces = _telling_spaces(story)
    exact, twin = (
        [_series(story, route, _slack(space)) for space in spaces]
        for route in (story.exact, story.twin if story.parting else None)
    )
    scale = _scale([p for one in exact for p in one], [p for one in twin for p in one], [ZERO])
    chart = _Chart(story, scale)
    zero = scale.place(ZERO)
    chart.canvas.add("outside", [(0, 0), (SIZE, 0), (SIZE, zero), (0, zero)])
    meanings = {"float-slack-0": "dashed or hollow: float slack"}
    for k, space in enumerate(spaces):
        chart.draw(f"slack-{k}", exact[k], f"slack-dot-{k}")
        chart.draw(f"float-slack-{k}", twin[k], f"float-slack-dot-{k}")
        meanings[f"slack-{k}"] = f"slack of {space_name(story.problem, space)}"
    some = f": the {len(spaces)} that matter most" if len(story.basis) > len(spaces) else ""
    return chart.panel(f"Slacks by step{some}", "slack", scale), meanings


def _telling_spaces(story: Story) -> Sequence[HalfSpace]:
    """Those that cut off the end, then those that clip most often, then the rest of the basis."""
    spaces, end = half_spaces(story.problem.data), story.exact.end
    violated = [space.number for space in spaces if end and _slack(space)(end) < -story.noise]
    clips = Counter(hop.clipped_by for hop in story.exact.hops if hop.clipped_by is not None)
    numbers = [*violated[:2], *(number for number, _ in clips.most_common())]
    numbers += [space.number for space in story.basis or spaces]
    return [spaces[number] for number in sorted(list(dict.fromkeys(numbers))[:SERIES])]


def _slack(space: HalfSpace) -> Callable[[Point], fmpq]:
    return lambda point: space.limit - dot(space.normal, point)


def _series(story: Story, route: Route | None, measure: Callable[[Point], fmpq]) -> Series:
    values = ((number, measure(point)) for number, point in (route.stops() if route else ()))
    return [(number, value if abs(value) > story.noise else ZERO) for number, value in values]


def _scale(exact: Series, twin: Series, levels: list[fmpq]) -> EvenScale | SignedLogScale:
    return scale_from_zero([x for _, x in exact] + levels, [x for _, x in twin], _IGNORED)


class _Chart:
    """Steps across, and one scale upwards."""

    def __init__(self, story: Story, scale: EvenScale | SignedLogScale) -> None:
        self.canvas, self._scale = Canvas(), scale
        routes = filter(None, (story.exact, story.twin))
        numbers = {hop.number for route in routes for hop in route.hops} or {1}
        last = max(numbers)
        self._name = "step" if len(numbers) == last else "step (some are left out)"
        self._steps = even_scale([ZERO, fmpq(last)], whole=True)
        if story.parting:
            x = self._steps.place(fmpq(story.parting[0]))
            self.canvas.add("parting-step", [(x, 0), (x, SIZE)])

    def spots(self, series: Series) -> list[Spot]:
        return [(self._steps.place(fmpq(k)), self._scale.place(value)) for k, value in series]

    def draw(self, style: str, series: Series, marker: str) -> None:
        """Markers, thinned where they would pile up, and a line if the series is short."""
        spots = self.spots(series)
        is_short = bool(series) and series[-1][0] <= _MOST_JOINED
        self.canvas.add(style, spots if is_short else spots[:1])
        if not (is_short and style.startswith("float")):
            self.canvas.add(marker, {(x // 12, y // 12): (x, y) for x, y in spots}.values())

    def panel(self, title: str, name: str, scale: EvenScale | SignedLogScale) -> Panel:
        upwards = scale.axis(name)
        for y, _ in upwards.ticks:
            self.canvas.add("grid", [(0, y), (SIZE, y)])
        return self.canvas.panel(title, self._steps.axis(self._name), upwards)
