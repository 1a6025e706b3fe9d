"""Models of up to 5 variables: ``rx.milp`` against ``scipy.optimize.milp``, on the same arrays.

python -m benchmarks.tiny --cases 300
"""

from __future__ import annotations

import argparse
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize

import raycoord_exact as rx

_SHARES = {"continuous": 0.0, "mixed": 0.5, "integer": 1.0}


def random_arguments(rng: np.random.Generator, size: int, share: float) -> dict[str, Any]:
    """A boxed model with two-digit data, feasible at a random point."""
    rows = rng.integers(-20, 21, (size + 1, size))
    sides = rows @ rng.integers(0, 21, size) + rng.integers(0, 30, size + 1)
    return {
        "c": rng.integers(-20, 21, size),
        "constraints": optimize.LinearConstraint(rows, ub=sides),
        "integrality": (np.arange(size) < share * size).astype(int),
        "bounds": optimize.Bounds(0, 20),
    }


def timed(solve: Callable[..., Any], arguments: dict[str, Any]) -> tuple[float, float]:
    start = time.process_time()
    value = solve(**arguments).fun
    return 1000 * (time.process_time() - start), float(value)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=300, help="for each line of the table")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng, solvers = np.random.default_rng(options.seed), (rx.milp, optimize.milp)
    for solve in solvers:
        solve(**random_arguments(rng, 5, 1))
    print("| Kind | Variables | Ours, CPU ms | SciPy, CPU ms | Ratio of means | Of medians |")
    print("| --- " * 6 + "|")
    differing = 0
    for kind, share in _SHARES.items():
        for size in range(2, 6):
            cases = [random_arguments(rng, size, share) for _ in range(options.cases)]
            pairs = [[timed(solve, case) for solve in solvers] for case in cases]
            differing += sum(abs(a - b) > 1e-4 * max(1, abs(a)) for (_, a), (_, b) in pairs)
            ours, theirs = ([pair[k][0] for pair in pairs] for k in range(2))
            print(
                f"| {kind} | {size} | {statistics.mean(ours):.2f} | {statistics.mean(theirs):.2f} "
                f"| {sum(ours) / sum(theirs):.2f} "
                f"| {statistics.median(ours) / statistics.median(theirs):.2f} |"
            )
    print(f"\nObjectives that differ by more than SciPy's gap: {differing}")
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
