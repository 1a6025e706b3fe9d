"""A walk in two variables, drawn on its region."""

from __future__ import annotations

import math
from collections.abc import Iterator

from flint import fmpq

from raycoord_exact.reporting.geometry.frame import Coordinates, Frame, Point, fit_frame
from raycoord_exact.reporting.geometry.region import RegionMap, landmarks
from raycoord_exact.reporting.geometry.scene import PANEL_POINTS, SIZE, Panel, Spot
from raycoord_exact.reporting.geometry.story import Hop, Route, Stop, Story

_POINT = SIZE / PANEL_POINTS
_CELLS = 3
_NUMBERED = 14
_CLOSE_STEPS = 8
_MOST_DWARFING = 6
_SMALL = SIZE // 9
"""Steps that together span less than this get a close-up."""


def whole_frame(story: Story, coordinates: Coordinates) -> Frame:
    """The exact walk and the optimum, with as much of the bounces and the float walk as is near."""
    exact, twin = story.exact, story.twin
    essential = [point for _, point in exact.stops()]
    essential += filter(None, (exact.vertex, exact.end, story.optimum))
    optional = [hop.rounded for hop in exact.hops]
    if not story.chained:
        essential += optional
    if twin is not None:
        optional += [point for _, point in twin.stops()] + ([twin.end] if twin.end else [])
    return fit_frame(coordinates, essential or landmarks(story.problem), optional, _CELLS)


def close_ups(story: Story, coordinates: Coordinates, whole: Frame) -> list[Panel]:
    """The first steps, and those round the parting, where they are too small in ``whole``."""
    parting = story.parting[0] if story.parting else 0
    stops = story.exact.stops()
    groups = [_comparable(whole, stops[: _CLOSE_STEPS + 1])] if stops else []
    if groups and parting > groups[0][-1][0]:
        groups.append([stop for stop in stops if abs(stop[0] - parting) <= _CLOSE_STEPS // 2])
    return [panel for group in groups for panel in _close_up(story, coordinates, whole, group)]


def _comparable(whole: Frame, stops: list[Stop]) -> list[Stop]:
    """The stops before any step that would dwarf the first two."""
    for count in range(3, len(stops)):
        early, later = (_extent(whole, [p for _, p in stops[:k]]) for k in (3, count + 1))
        if 0 < early * _MOST_DWARFING < later:
            return stops[:count]
    return stops


def _close_up(
    story: Story, coordinates: Coordinates, whole: Frame, stops: list[Stop]
) -> Iterator[Panel]:
    exact, first, last = story.exact, stops[0][0], stops[-1][0]
    points = [point for _, point in stops]
    near = [point for point in (exact.vertex, story.optimum) if point]
    if not _extent(whole, points):
        points += near[:1]
    if not 0 < _extent(whole, points) < _SMALL:
        return
    near += [hop.rounded for hop in exact.hops if first < hop.number <= last]
    near += [p for k, p in (story.twin.stops() if story.twin else ()) if first <= k <= last]
    frame = fit_frame(coordinates, points, near, 0)
    if _extent(frame, points) > 2 * _extent(whole, points):
        title = f"Steps {first + 1} to {last}" if last > first + 1 else f"Step {last}"
        yield walk_map(story, frame, f"{title if last else 'The start'}, close up", first + 1)


def walk_map(story: Story, frame: Frame, title: str, first_numbered: int = 0) -> Panel:
    """Region, ray, both walks and the points that matter."""
    exact, twin = story.exact, story.twin
    region = RegionMap(story.problem, frame, story.basis, exact.end if story.escaped else None)
    region.mark_optimum(story.optimum)
    _draw_ray(region, story)
    _Tracer(region, "", story.chained).draw(exact)
    if twin is not None:
        shared = story.parting[0] if story.parting else math.inf
        _Tracer(region, "float-", story.chained).draw(twin, shared)
        region.mark("float-end", twin.end)
    region.mark("end", exact.end)
    region.mark("parting", story.parting and story.parting[1])
    start = exact.start if story.chained else None
    named = [("vertex", "O", exact.vertex), ("start", "P", start)]
    spots = {text: spot for style, text, point in named if (spot := region.mark(style, point))}
    for text, spot in spots.items():
        region.labeller.beside("bound" if text == "O" else "exact", text, spot, 12)
    hops = [hop for hop in exact.hops if hop.number >= first_numbered]
    _number_steps(region, hops, list(spots.values()))
    return region.panel(title)


def _extent(frame: Frame, points: list[Point]) -> fmpq:
    columns = ([form.at(point) for point in points] for form in frame.forms)
    return max(max(column) - min(column) for column in columns)


def _draw_ray(region: RegionMap, story: Story) -> None:
    vertex, start, direction = story.exact.vertex, story.exact.start, story.direction
    if vertex is None or direction is None or not any(direction):
        return
    region.line("ray", region.frame.ray(vertex, direction))
    if start and sum((start[k] - vertex[k]) * direction[k] for k in (0, 1)) < 0:
        region.line("behind", region.frame.segment(vertex, start))


def _number_steps(region: RegionMap, hops: list[Hop], labelled: list[Spot]) -> None:
    """Number the first steps, but not one that ends on a spot which has a label already."""
    for hop in hops[:_NUMBERED]:
        spot = region.frame.spot(hop.landed)
        if all(math.dist(spot, other) > 6 * _POINT for other in labelled):
            labelled.append(spot)
            region.labeller.beside("exact", str(hop.number), spot, 17 if hop is hops[-1] else 10)


class _Tracer:
    """Draws one walk. Under the repaired rules a step starts afresh, from its rounded point."""

    def __init__(self, region: RegionMap, prefix: str, chained: bool) -> None:
        self._region, self._prefix, self._chained = region, prefix, chained
        self._line = "float" if prefix else "exact"
        self._marked: set[tuple[str, float, float]] = set()

    def draw(self, route: Route, shared: float = 0) -> None:
        """The first ``shared`` steps lie on the other walk's, and get a plain line."""
        region, previous = self._region, None
        for hop in route.hops:
            if previous and previous.number + 1 < hop.number and not self._prefix:
                region.line("skipped", region.frame.segment(previous.landed, hop.before))
            previous = hop
            ends = region.frame.segment(hop.before if self._chained else hop.rounded, hop.landed)
            region.line(self._line, ends)
            if hop.number <= shared:
                continue
            self._arrow(ends)
            if hop.rounded != hop.landed and (hop.clipped_by is not None or not self._chained):
                self._mark("rounded", hop.rounded)
                if self._chained:
                    ends = region.frame.segment(hop.landed, hop.rounded)
                    region.line(f"{self._prefix}bounce", ends)
            self._mark("landed", hop.landed)

    def _arrow(self, ends: list[Spot]) -> None:
        if ends and (length := math.dist(*ends)) > 20 * _POINT:
            (x, y), (far_x, far_y) = ends
            size = (3.0 if self._prefix else 4.6) * _POINT / length
            across, up = (far_x - x) * size, (far_y - y) * size
            x, y = (x + far_x) / 2, (y + far_y) / 2
            wings = [(x - across + k * up, y - up - k * across) for k in (0.8, -0.8)]
            self._region.canvas.add(f"{self._line}-arrow", [(x + across, y + up), *wings])

    def _mark(self, style: str, point: Point) -> None:
        """Markers are thinned to one in each small cell, or a long walk would be a smear."""
        x, y = self._region.frame.spot(point)
        if (cell := (style, x // (4 * _POINT), y // (4 * _POINT))) not in self._marked:
            self._marked.add(cell)
            self._region.mark(self._prefix + style, point)
