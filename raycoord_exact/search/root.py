"""Strengthens a formulation before the main search: presolve, cuts and reduced-cost fixing."""

from __future__ import annotations

from dataclasses import replace

from raycoord_exact.lp.budget import Budget
from raycoord_exact.search.cuts.rounds import add_cuts
from raycoord_exact.search.formulation import Formulation
from raycoord_exact.search.guided.fixing import fix_by_reduced_cost
from raycoord_exact.search.guided.relaxation import Relaxation, suits_floats
from raycoord_exact.search.guided.safe_bounds import SafeBounds
from raycoord_exact.search.incumbent import Incumbent
from raycoord_exact.search.presolve.rounds import presolve
from raycoord_exact.search.proving.facts import AT_LEAST

_MOST_FIXINGS = 5
_FIXING_SHARE = 0.05


def reduce(formulation: Formulation, incumbent: Incumbent, budget: Budget) -> Formulation:
    """Presolve, then fix what the incumbent rules out."""
    return fix(presolve(formulation, budget), incumbent, budget)


def strengthen(formulation: Formulation, incumbent: Incumbent, budget: Budget) -> Formulation:
    """Fix first, because cuts are cheaper on the smaller model, and again on the better bound."""
    formulation = fix(formulation, incumbent, budget)
    if suits_floats(formulation):
        formulation = fix(add_cuts(formulation, incumbent.cutoff, budget), incumbent, budget)
    return formulation


def fix(formulation: Formulation, incumbent: Incumbent, budget: Budget) -> Formulation:
    """Fix by reduced cost and presolve, for as long as that removes a fair share."""
    for _ in range(_MOST_FIXINGS):
        if incumbent.cutoff is None or not suits_floats(formulation):
            break
        relaxation = Relaxation(formulation, budget)
        status = relaxation.lp.run()
        gap = relaxation.scaled_cost(incumbent.cutoff) - relaxation.lp.objective()
        if status != "optimal" or not gap > 0:
            break
        duals, bounds = relaxation.lp.duals(), SafeBounds(relaxation)
        fixing = fix_by_reduced_cost(relaxation, bounds, incumbent, duals, gap, _FIXING_SHARE)
        if fixing is None:
            break
        lower, upper = list(formulation.lower), list(formulation.upper)
        for variable, sense, fact in fixing.changes:
            (lower if sense == AT_LEAST else upper)[variable] = fact
        exclusions = (*formulation.exclusions, (fixing.cases, fixing.conclusion))
        fixed = replace(formulation, lower=lower, upper=upper, exclusions=exclusions)
        formulation = presolve(fixed, budget)
    return formulation
