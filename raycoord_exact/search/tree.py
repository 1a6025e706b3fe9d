"""Branch and bound: which node comes next, and how closed nodes add up to one proof."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from itertools import count
from typing import Any, Protocol

from raycoord_exact.lp.budget import Budget, LimitReached
from raycoord_exact.search.nodes import Node
from raycoord_exact.search.proving.facts import Fact, unsplit
from raycoord_exact.search.proving.proof import Proof

# Depth first keeps the LP warm; a return to the best bound after this many nodes keeps the
# search from drifting down a poor or endless branch.
_PLUNGE = 60


class Evaluator(Protocol):
    """Solves the LPs of a tree."""

    def evaluate(self, tree: Tree, node: Node) -> Sequence[Node]:
        """Close the node, or split it; return the open nodes below it, the most promising last."""

    def floor(self, node: Node) -> Fact | None:
        """What the node's LP proves, if that is cheap to get."""


class Tree:
    """A search that advances one node at a time. It is over once the root has a conclusion."""

    def __init__(self, evaluator: Evaluator, proof: Proof | None) -> None:
        self.evaluator = evaluator
        self.proof = proof
        self.root = Node(None, [], None)
        self.nodes = 0
        self.share_closed = 0.0
        """A rough measure of progress: each branching halves a node's share."""
        self._stack = [self.root]
        self._waiting: list[tuple[Any, int, Node]] = []
        self._order = count()

    def step(self) -> None:
        """Evaluate one open node."""
        if not self._stack or (self.nodes % _PLUNGE == 0 and self.nodes):
            for node in self._stack:
                heapq.heappush(self._waiting, (node.estimate, -next(self._order), node))
            self._stack = [heapq.heappop(self._waiting)[2]]
        below = self.evaluator.evaluate(self, self._stack[-1])
        if not below:
            self.share_closed += 0.5 ** min(self._stack[-1].branchings, 1000)
        elif len(below) == 2:
            for child in below:
                child.branchings += 1
        self._stack[-1:] = below
        self.nodes += 1

    def close(self, node: Node, conclusion: Fact) -> None:
        """Record a node's conclusion, and that of each ancestor that it completes."""
        while True:
            if self.proof is None:
                conclusion.reason = None
            else:
                self.proof.write(conclusion)
            node.conclusion, node.children, node.note = conclusion, (), None
            parent = node.parent
            if parent is None:
                return
            first, second = (child.conclusion for child in parent.children)
            if first is None or second is None:
                return
            node, conclusion = parent, unsplit(parent.cases, first, second)

    def path(self) -> list[Node]:
        """From the root to the next node of the plunge; empty between plunges."""
        nodes = self._stack[-1:]
        while nodes and nodes[-1].parent:
            nodes.append(nodes[-1].parent)
        return nodes[::-1]

    def lowest_estimate(self) -> Any:
        """The best that the open nodes may hold; ``None`` before the root is solved."""
        nodes = self._stack + [entry[2] for entry in self._waiting[:1]]
        return min((node.estimate for node in nodes if node.estimate is not None), default=None)

    def proved_floor(self, known: Fact, grace: Budget) -> Fact:
        """A proved bound on an unfinished search, no weaker than the ``known`` one.

        From the root down, the node with the lowest bound gives way to its children for as long
        as the ``grace`` lasts. The nodes reached cover the region, so they join into one fact.
        """
        floors = {self.root: known}
        expanded = []
        try:
            floors[self.root] = self._floor(self.root, known)
            frontier = [(known.side, 0, self.root)]
            while frontier and (node := heapq.heappop(frontier)[2]).children:
                grace.spend_node()
                for child in node.children:
                    floor = floors[child] = self._floor(child, floors[node])
                    if not floor.is_absurd:
                        heapq.heappush(frontier, (floor.side, next(self._order), child))
                expanded.append(node)
        except LimitReached:
            pass
        for node in reversed(expanded):
            floors[node] = unsplit(node.cases, *(floors[child] for child in node.children))
        return floors[self.root]

    def _floor(self, node: Node, inherited: Fact) -> Fact:
        own = node.conclusion or self.evaluator.floor(node)
        return own if own and (own.is_absurd or own.side > inherited.side) else inherited
