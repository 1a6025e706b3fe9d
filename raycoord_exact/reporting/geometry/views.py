"""Which panels show a walk."""

from __future__ import annotations

import math

from raycoord_exact.arithmetic.rationals import to_float
from raycoord_exact.errors import InputError, require_choice
from raycoord_exact.reporting import VIEWS
from raycoord_exact.reporting.geometry.answers import coefficient_chart
from raycoord_exact.reporting.geometry.charts import objective_chart, slack_chart
from raycoord_exact.reporting.geometry.frame import Coordinates, Frame, slack_form
from raycoord_exact.reporting.geometry.region import model_coordinates, slack_coordinates
from raycoord_exact.reporting.geometry.scene import Panel, Scene, scene_of
from raycoord_exact.reporting.geometry.story import Story
from raycoord_exact.reporting.geometry.walk_maps import close_ups, walk_map, whole_frame

_NARROW = math.radians(12)
_LONG = 30


def require_view(view: str, variables: int) -> None:
    """Refuse a view that a model with so many variables does not have."""
    require_choice("view", view, VIEWS)
    if view in ("plane", "slack") and variables != 2:
        raise InputError(
            f"view={view!r} needs two variables, and the model has {variables}; use steps or auto"
        )


def walk_scene(story: Story, view: str = "auto") -> Scene:
    """With no vertex there are no steps and no slacks, so every view shows the model alone."""
    flat = len(story.problem.variable_names) == 2
    if story.exact.vertex is None:
        panels = _maps(story, "plane") if flat else [coefficient_chart(story.problem)]
        return scene_of(panels, story.meanings)
    panels = _maps(story, view) if flat and view != "steps" else []
    meanings = story.meanings
    if not panels or (view == "auto" and len(story.exact.hops) > _LONG):
        slacks, more = slack_chart(story)
        panels, meanings = [*panels, objective_chart(story), slacks], meanings | more
    return scene_of(panels, meanings)


def _maps(story: Story, view: str) -> list[Panel]:
    """The whole walk; then the slack view if ``auto`` finds the cone narrow; then close-ups."""
    coordinates, title = _coordinates(story, view)
    frame = whole_frame(story, coordinates)
    panels = [walk_map(story, frame, title)]
    if view == "auto" and _opening(story, frame) < _NARROW:
        slacks, title = _coordinates(story, "slack")
        panels.append(walk_map(story, whole_frame(story, slacks), title))
    return panels + close_ups(story, coordinates, frame)


def _coordinates(story: Story, view: str) -> tuple[Coordinates, str]:
    if view == "slack":
        return slack_coordinates(story.problem, story.basis), "Slack coordinates"
    return model_coordinates(story.problem), "Plane"


def _opening(story: Story, frame: Frame) -> float:
    """The angle of the cone as it is drawn."""
    angles = []
    for space in story.basis:
        a, b, _ = frame.in_panel(slack_form(space))
        size = max(abs(a), abs(b))
        angles.append(math.atan2(to_float(b / size), to_float(a / size)))
    return abs(abs(angles[0] - angles[1]) - math.pi)
