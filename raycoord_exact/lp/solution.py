"""What the LP solver hands to the layers above it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from raycoord_exact.model.result import BasisStatus

Engine = Literal["auto", "highs", "rational"]
ENGINES = ("auto", "highs", "rational")


@dataclass(frozen=True)
class LpSolution:
    """An exact LP answer, always for *minimising* ``data.minimized_cost()``.

    - ``optimal``: ``point``, with ``cost = rows'·duals + reduced_costs``. A multiplier is positive
      only on a tight lower side and negative only on a tight upper side. ``basis`` lists the
      variables and then the rows. The point is a vertex unless ``basis`` holds a ``zero``, in
      which case the region contains a line and has no vertex.
    - ``infeasible``: ``duals`` combine the rows into one that the bounds contradict. They are all
      zero when some lower side exceeds its own upper side.
    - ``unbounded``: a feasible ``point`` and a ``ray`` along which the cost falls.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    point: tuple[fmpq, ...] = ()
    duals: tuple[fmpq, ...] = ()
    reduced_costs: tuple[fmpq, ...] = ()
    basis: tuple[BasisStatus, ...] = ()
    ray: tuple[fmpq, ...] = ()
