"""The ways to search a model. Each has its own tree and proof, and all share the incumbent."""

from __future__ import annotations

from dataclasses import dataclass, replace

from raycoord_exact.lp.budget import Budget
from raycoord_exact.lp.solution import Engine, LpSolution
from raycoord_exact.search.certificates import ModelFacts
from raycoord_exact.search.exact_nodes import ExactNodes
from raycoord_exact.search.formulation import Formulation, formulate
from raycoord_exact.search.incumbent import Incumbent
from raycoord_exact.search.lattice_variables import in_lattice_variables
from raycoord_exact.search.tree import Evaluator, Tree

# Up to this many non-zeros an exact node costs about as little as a HiGHS node and its proof.
TINY_ENTRIES = 50


@dataclass
class Attempt:
    """``node_work`` is a rough, repeatable price of one node, for sharing effort fairly.

    An attempt that ``seeks_any_point`` ignores the cost, so only an absurdity concludes it.
    """

    formulation: Formulation
    tree: Tree
    node_work: int
    seeks_any_point: bool = False
    work: int = 0


@dataclass
class Workshop:
    """Builds the attempts of one solve."""

    facts: ModelFacts
    relaxation: LpSolution
    incumbent: Incumbent
    engine: Engine
    budget: Budget
    certify: bool

    def is_tiny(self) -> bool:
        """Whether to begin without HiGHS."""
        return self.engine == "auto" and sum(map(len, self.facts.data.rows)) <= TINY_ENTRIES

    def plain(self) -> Attempt:
        """The model as it is, which settles most easy ones before anything else is set up."""
        formulation = formulate(self.facts)
        if self.engine != "rational" and not self.is_tiny():
            return self._guided(formulation)
        nodes = ExactNodes(formulation, self.incumbent, self.budget, self.relaxation.basis)
        return self._attempt(formulation, nodes, exact=True)

    def strengthened(self) -> Attempt:
        """Branch and cut."""
        from raycoord_exact.search.root import strengthen  # loads NumPy and HiGHS

        formulation = formulate(self.facts)
        return self._guided(strengthen(formulation, self.incumbent, self.budget))

    def lattice(self) -> Attempt:
        """A search in lattice variables, whose tree is finite.

        With no incumbent to bound the cost, unbounded integers are first searched for any point.
        """
        base = formulate(self.facts)
        any_point = self.incumbent.point is None and not base.has_boxed_integers()
        if any_point:
            base = replace(base, cost={})
        formulation = in_lattice_variables(base, self.incumbent.cost, self.engine, self.budget)
        floats = self.engine == "highs" or (
            self.engine == "auto" and formulation.entries() > TINY_ENTRIES
        )
        if floats and formulation.has_boxed_integers():
            return self._guided(formulation)
        return replace(self._exact(formulation), seeks_any_point=any_point)

    def _guided(self, formulation: Formulation) -> Attempt:
        from raycoord_exact.search.guided_nodes import GuidedNodes  # loads NumPy and HiGHS
        from raycoord_exact.search.relaxation import fits_doubles

        if not formulation.entries() or not fits_doubles(formulation):
            return self._exact(formulation)
        nodes = GuidedNodes(formulation, self.incumbent, self.budget)
        return self._attempt(formulation, nodes, exact=False)

    def _exact(self, formulation: Formulation) -> Attempt:
        nodes = ExactNodes(formulation, self.incumbent, self.budget)
        return self._attempt(formulation, nodes, exact=True)

    def _attempt(self, formulation: Formulation, nodes: Evaluator, exact: bool) -> Attempt:
        size = formulation.entries() + len(formulation.rows)
        tree = Tree(nodes, self.facts.new_proof() if self.certify else None)
        return Attempt(formulation, tree, 100 + 10 * size if exact else 400 + size // 4)
