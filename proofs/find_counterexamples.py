"""Write ``counterexamples/``: ``python -m proofs.find_counterexamples [NAME...]``.

For each fault, shrink the first seeded models that have it and keep the smallest result.
"""

import sys
from itertools import count, islice

import raycoord_exact as rx
from proofs.support.faults import FAULTS, FOLDER, shrunk
from raycoord_exact.differential.families.catalogue import generate
from raycoord_exact.differential.shrinking.shrinker import size


def smallest(fault, tries=25):
    """The first of the smallest, with its variables called x, y, z."""
    results = (shrunk(fault, generate(fault.family, 0, index, fault.size)) for index in count())
    data = min((problem.data for problem in islice(filter(None, results), tries)), key=size)
    return rx.Problem.from_data(data, list("xyz"[: len(data.cost)]))


def main(names):
    """Store each model with the certificate of its optimum."""
    for name in names:
        problem = smallest(FAULTS[name])
        rx.write(problem, FOLDER / f"{name}.lp")
        rx.solve(problem, engine="rational").certificate.save(FOLDER / f"{name}.vipr")
        print(name, problem)


if __name__ == "__main__":
    main(sys.argv[1:] or FAULTS)
