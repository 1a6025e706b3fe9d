"""Makes HiGHS lie, to show that no answer rests on it."""

import random
from contextlib import ExitStack, contextmanager
from unittest import mock

import numpy as np

from raycoord_exact.lp.highs import FloatLp


@contextmanager
def garbage_highs(seed, rate=None):
    """Replace a share of everything HiGHS reports with nonsense. Yields the list of lies told."""
    chance = random.Random(seed)
    rate = chance.choice([0.1, 0.5, 1.0]) if rate is None else rate
    lies = []

    def vector(true):
        noise = np.array([chance.uniform(-1, 1) for _ in true])
        return chance.choice(
            [true + 1e-6 * noise, true + noise, 50 * noise, np.rint(3 * noise), -true, 1e30 * noise]
        )

    def basis(lp, _true):
        places = ["basic", "lower", "upper", "zero"]
        return chance.choice([None, *[chance.choices(places, k=lp.width + lp.height)] * 3])

    liars = {
        "run": lambda _lp, _true: chance.choice(
            ["optimal", "optimal", "infeasible", "unbounded", "cutoff", "unknown"]
        ),
        "objective": lambda _lp, true: chance.choice([true + 1, true - 1, 1e30, -1e30, np.nan]),
        "basis": basis,
        "basic_variables": lambda lp, true: [chance.randint(-3, lp.width) for _ in true],
    }
    for name in ("values", "duals", "farkas", "inverse_row"):
        liars[name] = lambda _lp, true: vector(true)

    def lying(name):
        honest = getattr(FloatLp, name)

        def method(lp, *arguments, **options):
            true = honest(lp, *arguments, **options)
            if chance.random() >= rate:
                return true
            lies.append(name)
            return liars[name](lp, true)

        return method

    with ExitStack() as stack:
        for name in liars:
            stack.enter_context(mock.patch.object(FloatLp, name, lying(name)))
        yield lies
