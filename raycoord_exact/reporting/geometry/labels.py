"""Puts each label where it covers least of what is already drawn."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from raycoord_exact.reporting.geometry.scene import PANEL_POINTS, SIZE, Canvas, Label, Spot

_POINT = SIZE / PANEL_POINTS
_LETTER = 5.4 * _POINT
_CELL = 7 * _POINT
_AROUND = [(x * 0.75, y * 0.75) for x in (1, -1) for y in (1, -1)]
_AROUND += [(0, 1), (0, -1), (1, 0), (-1, 0)]
_LINE, _MARKER, _TEXT = 1, 7, 20

Place = tuple[Spot, float]
"""The centre of a text, and its angle in radians."""


class Labeller:
    """Keeps a coarse map of what is taken. A label that would cover another is left out."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._costs: dict[tuple[float, float], int] = {}
        self._markers: list[Spot] = []

    def avoid_line(self, ends: Sequence[Spot]) -> None:
        """Keep labels off a segment."""
        if ends:
            (x, y), (far_x, far_y) = ends
            count = int(math.dist(*ends) / _CELL) + 1
            across, up = (far_x - x) / count, (far_y - y) / count
            for k in range(count + 1):
                self._costs.setdefault(((x + k * across) // _CELL, (y + k * up) // _CELL), _LINE)

    def avoid_marker(self, spot: Spot) -> None:
        """Keep labels off a marker."""
        self._markers.append(spot)
        self._take(_cells(spot, 0.0, 1), _MARKER)

    def beside(self, style: str, text: str, spot: Spot, distance: float = 10.0) -> None:
        """Label a marker from so many points away, on a side where no other marker is nearer."""
        across, up = distance * _POINT + (len(text) - 1) * _LETTER / 2, distance * _POINT
        centres = [(spot[0] + x * across, spot[1] + y * up) for x, y in _AROUND]
        rivals = [other for other in self._markers if up / 3 < math.dist(other, spot) < 3 * across]
        clear = [c for c in centres if all(math.dist(c, r) > math.dist(c, spot) for r in rivals)]
        self._put(style, text, [(centre, 0) for centre in clear])

    def along(self, style: str, text: str, ends: Sequence[Spot], side: Spot) -> None:
        """Label a line, on the side that the unit vector ``side`` points to."""
        (x, y), (far_x, far_y) = sorted(ends)
        angle = math.atan2(far_y - y, far_x - x)
        x, y, far_x, far_y = (
            v + 8 * _POINT * side[k % 2] for k, v in enumerate((x, y, far_x, far_y))
        )
        shares = (0.8, 0.2, 0.65, 0.35, 0.5)
        places = [((x + t * (far_x - x), y + t * (far_y - y)), angle) for t in shares]
        self._put(style, text, places)

    def _put(self, style: str, text: str, places: Iterable[Place]) -> None:
        best, least = None, _TEXT
        for centre, angle in places:
            cells = _cells(centre, angle, len(text))
            if all(0 <= index < SIZE // _CELL for cell in cells for index in cell):
                cost = sum(self._costs.get(cell, 0) for cell in cells)
                if cost < least:
                    best, least = (centre, angle, cells), cost
                if not cost:
                    break
        if best:
            (x, y), angle, cells = best
            self._take(cells, _TEXT)
            degrees = round(math.degrees(angle))
            self._canvas.labels.append(Label(style, text, round(x), round(y), degrees))

    def _take(self, cells: Iterable[tuple[float, float]], cost: int) -> None:
        for cell in cells:
            self._costs[cell] = max(cost, self._costs.get(cell, 0))


def _cells(centre: Spot, angle: float, letters: int) -> set[tuple[float, float]]:
    """The cells under a text."""
    cosine, sine, half = math.cos(angle), math.sin(angle), 3 * _POINT
    return {
        ((centre[0] + t * cosine - s * sine) // _CELL, (centre[1] + t * sine + s * cosine) // _CELL)
        for t in [(k - letters / 2) * _LETTER for k in range(letters + 1)]
        for s in (-half, half)
    }
