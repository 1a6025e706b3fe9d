"""A textbook branch and bound in floats, and the campaign that finds its flaw.

It takes a value within 1e-5 of an integer for that integer. A big-M row magnifies the difference.

    raycoord diff --against examples/own_solver.py:solve --family big-m --cases 30 --shrink
"""

import numpy as np
from scipy.optimize import Bounds, milp

MOST_NODES = 200


def solve(c, *, integrality, bounds, constraints):
    """Called like ``scipy.optimize.milp``, of which it uses only the LP solver."""
    best = {"status": 2, "x": None, "fun": np.inf}
    boxes = [(bounds.lb, bounds.ub)]
    for _ in range(MOST_NODES):
        if not boxes:
            return best
        lower, upper = boxes.pop()
        relaxed = milp(c, bounds=Bounds(lower, upper), constraints=constraints)
        if relaxed.status not in (0, 2):
            return relaxed
        if relaxed.status == 2 or relaxed.fun >= best["fun"]:
            continue
        rounded = np.where(integrality, np.round(relaxed.x), relaxed.x)
        distance = abs(relaxed.x - rounded)
        if distance.max() < 1e-5:
            best = {"status": 0, "x": rounded, "fun": c @ rounded}
            continue
        is_branch = np.arange(len(c)) == distance.argmax()
        boxes.append((np.where(is_branch, np.ceil(relaxed.x), lower), upper))
        boxes.append((lower, np.where(is_branch, np.floor(relaxed.x), upper)))
    return {**best, "status": 1}


if __name__ == "__main__":
    import raycoord_exact as rx

    campaign = rx.diff(against=solve, family="big-m", cases=10)
    fault = next(case for case in campaign.records() if case.verdict == "infeasible-point")
    print(campaign)
    print(rx.shrink(fault.problem, against=solve).script.partition("\n\n")[0])
