"""Someone's own float version of the paper's walk, for cones: ``n`` rows, integer variables.

raycoord diff --family cones --walk --against examples/own_walk.py:walk
raycoord diff --family cones --against "python examples/own_walk.py {model.json} {trace}"
"""

import json
import sys
from pathlib import Path

import numpy as np


def walk(request):
    """From the request to the trace."""
    matrix, sides = np.array(request["A"]), np.array(request["b"])
    vertex = np.linalg.solve(matrix, sides)
    report = {"version": 1, "vertex": vertex.tolist(), "trace": []}
    if is_integer(vertex).all():
        return {**report, "outcome": "found"}
    weights = (
        np.linalg.norm(matrix, axis=1) if request["ray"] == "bisector" else np.ones(len(sides))
    )
    direction = -np.linalg.solve(matrix, weights)
    times = [(np.floor(o + 1e-10) - o) / d for o, d in zip(vertex, direction, strict=True) if d]
    times = [t for t in times if t >= 0 or request["start"] == "line"]
    if not times:
        return {**report, "outcome": "no-start"}
    report["start"] = (vertex + min(times) * direction).tolist()
    outcome = take_steps(matrix, sides, direction, report, request["max_steps"])
    return {**report, "outcome": outcome}


def take_steps(matrix, sides, direction, report, most):
    """Append each step to the report; return the outcome."""
    point, trace, seen = np.array(report["start"]), report["trace"], set()
    order = np.argsort(-abs(direction), kind="stable")
    order = np.roll(order, -is_integer(point[order]).argmin())
    while not is_integer(point).all():
        axis = int(order[len(trace) % len(order)])
        if (axis, *point) in seen or len(trace) == most:
            return "cycle" if (axis, *point) in seen else "step-limit"
        seen.add((axis, *point))
        sign, rounded = (1 if direction[axis] > 0 else -1), point.copy()
        rounded[axis] = sign * (np.floor(sign * point[axis] + 1e-10) + 1)
        slacks = sides - matrix @ rounded
        worst = int(slacks.argmin()) if slacks.min() < -1e-10 else None
        point = rounded.copy()
        if worst is not None:
            if matrix[worst, axis] == 0:
                return "no-intersection"
            point[axis] += slacks[worst] / matrix[worst, axis]
        points = {"rounded": rounded.tolist(), "landed": point.tolist()}
        trace.append({"axis": axis, "clipped_by": worst, **points})
    return "found" if (matrix @ point.round() <= sides).all() else "escaped"


def is_integer(values):
    return abs(values - np.round(values)) < 1e-10


if __name__ == "__main__":
    request_file, trace_file = map(Path, sys.argv[1:])
    trace_file.write_text(json.dumps(walk(json.loads(request_file.read_text()))))
