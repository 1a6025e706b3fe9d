"""The claim behind the outcome ``diverges``."""

from __future__ import annotations

from typing import NamedTuple

from raycoord_exact.arithmetic.surds import Number


class Divergence(NamedTuple):
    """From ``point``, reached after ``step`` steps, the same stretch of steps repeats for ever.

    ``clips`` gives, for each step of the stretch, the number of the half-space that clips it, or
    ``None``. From one repeat to the next, each coordinate that is rounded freely moves by its entry
    of ``shift``. No point on the way is integer, and none occurs twice.
    """

    step: int
    point: tuple[Number, ...]
    clips: tuple[int | None, ...]
    shift: tuple[int, ...]
