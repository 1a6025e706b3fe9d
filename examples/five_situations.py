"""The five situations that the paper discusses, on models of our own, under both sets of rules.

Run with: python examples/five_situations.py
"""

from pathlib import Path

import raycoord_exact as rx

SITUATIONS = ("basic", "along-the-ray", "narrow", "third-constraint", "never-converges")


def describe(walk):
    """One line: the outcome, the point if it is a solution, and the grade."""
    text = f"{walk.outcome} after {walk.steps} step(s)"
    if walk.outcome == "found":
        text += f" at ({', '.join(map(str, walk.point.values()))})"
    return f"{text}: {walk.grade.quality}"


if __name__ == "__main__":
    for name in SITUATIONS:
        problem = rx.read(Path(__file__).parent / "models" / f"{name}.lp")
        print(name)
        for rules in ("paper", "repaired"):
            print(f"  {rules:<9}{describe(rx.walk(problem, rules=rules))}")
