"""The nodes of a search tree, and the bounds that hold at the node being worked on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.proving.facts import AT_LEAST, AT_MOST, Fact, assume_split


class Change(NamedTuple):
    """``fact`` becomes the lower (``AT_LEAST``) or upper (``AT_MOST``) bound of a variable."""

    variable: int
    sense: int
    fact: Fact


class Node:
    """A region. It is closed once it has a ``conclusion``: an absurdity or a high cost bound.

    ``estimate`` orders the open nodes and decides nothing. ``note`` is whatever the parent's
    evaluation leaves for this node's. ``branchings`` counts real choices on the path.
    """

    __slots__ = (
        *("branchings", "cases", "changes", "children", "conclusion", "depth", "estimate"),
        *("note", "parent"),
    )

    def __init__(self, parent: Node | None, changes: list[Change], estimate: Any) -> None:
        self.parent = parent
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.branchings: int = 0 if parent is None else parent.branchings
        self.changes = changes
        self.estimate = estimate
        self.note: Any = None
        self.cases: Sequence[Fact] = ()
        self.children: Sequence[Node] = ()
        self.conclusion: Fact | None = None

    def split(self, cases: Sequence[Fact], changes: Sequence[list[Change]]) -> Sequence[Node]:
        """Make one child for each of the two cases of a split."""
        self.cases = cases
        self.children = [Node(self, own, self.estimate) for own in changes]
        return self.children

    def branch(self, formulation: Formulation, variable: int, floor: fmpq) -> Sequence[Node]:
        """Split into ``variable <= floor`` and ``variable >= floor + 1``."""
        down, up = cases = assume_split(formulation.meaning[variable], floor)
        return self.split(
            cases, ([Change(variable, AT_MOST, down)], [Change(variable, AT_LEAST, up)])
        )


class Box:
    """The bounds at one node. Moving to another undoes and redoes only what differs.

    ``touched`` collects the variables whose bounds have changed, until its reader clears it.
    """

    def __init__(self, formulation: Formulation) -> None:
        self.lower = list(formulation.lower)
        self.upper = list(formulation.upper)
        self.touched: set[int] = set()
        self._path: list[tuple[Node, list[Fact | None]]] = []

    def move_to(self, node: Node) -> None:
        """Take on the bounds of ``node``."""
        descent = []
        common: Node | None = node
        while common and (
            common.depth >= len(self._path) or self._path[common.depth][0] is not common
        ):
            descent.append(common)
            common = common.parent
        while len(self._path) > (common.depth + 1 if common else 0):
            left, replaced = self._path.pop()
            for change, old in zip(reversed(left.changes), reversed(replaced), strict=True):
                self._put(change.variable, change.sense, old)
        for entered in reversed(descent):
            self._path.append((entered, [self._put(*change) for change in entered.changes]))

    def _put(self, variable: int, sense: int, fact: Fact | None) -> Fact | None:
        bounds = self.lower if sense == AT_LEAST else self.upper
        old, bounds[variable] = bounds[variable], fact
        self.touched.add(variable)
        return old
