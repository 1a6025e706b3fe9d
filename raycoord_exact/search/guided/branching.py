"""Reliability branching. It works in floats and affects only the size of the tree."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from raycoord_exact.lp.highs import Doubles
from raycoord_exact.search.guided.relaxation import Relaxation

_RELIABLE = 2
_LOOKAHEAD = 6
_MOST_TRIALS = 30
_TRIAL_ITERATIONS = 40


class Branching:
    """Remembers how much each variable has raised the bound, per unit moved, down and up."""

    def __init__(self, relaxation: Relaxation, with_trials: bool) -> None:
        self._with_trials = with_trials
        self._relaxation = relaxation
        self._gain = np.zeros((2, relaxation.width))
        self._seen = np.zeros((2, relaxation.width))
        self._total_gain = 1e-6
        self._total_seen = 1e-6

    def learn(self, variable: int, up: int, distance: float, gain: float) -> None:
        """Record the gain of one move."""
        if math.isfinite(gain):
            rate = max(gain, 0.0) / distance
            self._gain[up, variable] += rate
            self._seen[up, variable] += 1
            self._total_gain += rate
            self._total_seen += 1

    def choose(self, point: Doubles, candidates: NDArray[Any], cost: float, cutoff: float) -> int:
        """The variable with the best product of gains, tried out where too little is known."""
        if len(candidates) == 1:
            return int(candidates[0])
        average = self._total_gain / self._total_seen
        seen = self._seen[:, candidates]
        rates = (self._gain[:, candidates] + 0.01 * average) / (seen + 0.01)
        down = point[candidates] % 1
        least = 1e-6 * average
        scores = np.maximum(rates[0] * down, least) * np.maximum(rates[1] * (1 - down), least)
        unreliable = seen.min(axis=0) < _RELIABLE
        if self._with_trials and unreliable.any():
            best = scores.max(initial=0.0, where=~unreliable)
            order = np.flatnonzero(unreliable)[np.argsort(-scores[unreliable], kind="stable")]
            scores[unreliable] = -1.0
            misses = 0
            for k in order[:_MOST_TRIALS].tolist():
                gains = self._try(int(candidates[k]), point, cost, cutoff)
                if max(gains) >= cutoff - cost:
                    return int(candidates[k])
                scores[k] = max(gains[0], least) * max(gains[1], least)
                misses = 0 if scores[k] > best else misses + 1
                best = max(best, scores[k])
                if misses >= _LOOKAHEAD:
                    break
        return int(candidates[scores.argmax()])

    def _try(self, variable: int, point: Doubles, cost: float, cutoff: float) -> list[float]:
        """Solve both children in floats and return what each gains."""
        relaxation, lp = self._relaxation, self._relaxation.lp
        lower, upper = relaxation.lower.near[variable], relaxation.upper.near[variable]
        floor = math.floor(point[variable])
        gains, start = [], lp.snapshot()
        for up, sides in enumerate(((lower, floor), (floor + 1, upper))):
            lp.set_bound(variable, *sides)
            closed = lp.run_briefly(_TRIAL_ITERATIONS) in ("infeasible", "cutoff")
            gains.append(cutoff - cost if closed else min(lp.objective(), cutoff) - cost)
            self.learn(variable, up, abs(floor + up - point[variable]), gains[-1])
            lp.restore(start)
        lp.set_bound(variable, lower, upper)
        return gains
