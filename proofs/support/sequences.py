"""Seeded sequences that obey a linear recurrence, to try ``divergence/recurrences.py`` on."""

from functools import cache
from random import Random

from flint import fmpq

from proofs.support.logic import inner, require
from raycoord_exact.arithmetic.surds import square_roots

LENGTH = 40


@cache
def sequences(order):
    """Every fourth has a root in its terms. Small numbers make roots at 0, 1 and -1 common."""
    random, (root,) = Random(order), square_roots([fmpq(2)])

    def number(size, denominators=(1, 1, 2, 3)):
        return fmpq(random.randint(-size // 2, size), random.choice(denominators))

    found = []
    for k in range(240):
        factors = [number(3) for _ in range(order)]
        terms = [number(20, (1, 2, 3) if k % 2 else (4, 8, 11)) for _ in range(order)]
        if k % 4 == 0:
            terms = [term + root * number(3) for term in terms]
        while len(terms) < LENGTH:
            terms.append(inner(terms[-order:], factors))
        found.append(terms)
    return found


def check_promise(order, promises, holds):
    """What is promised from ``2 d`` terms holds for all ``LENGTH``. Returns how often it was."""
    promised = [terms for terms in sequences(order) if promises(terms[: 2 * order])]
    for terms in promised:
        require(holds(terms), f"the promise holds after {terms[: 2 * order]}")
    return len(promised)
