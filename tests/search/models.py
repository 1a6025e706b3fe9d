"""Seeded models that are hard enough to need cuts and fixing, and small enough for Z3."""

import random

import raycoord_exact as rx


def knapsacks(seed, size=11):
    chance = random.Random(seed)
    rows = [[chance.randint(-5, 60) for _ in range(size)] for _ in range(3)]
    profit = [sum(column) + chance.randint(0, 20) for column in zip(*rows, strict=True)]
    capacity = [sum(row) // 2 for row in rows]
    return rx.Problem(profit, rows, row_upper=capacity, upper=1, integer=True, maximize=True)


def lot_sizing(seed, periods=6):
    """Variables: setups, production and stock, a block of ``periods`` each."""
    chance = random.Random(seed)
    demand = [chance.randint(10, 90) / 10 for _ in range(periods)]
    balance = [
        {periods + t: 1, 2 * periods + t: -1} | ({2 * periods + t - 1: 1} if t else {})
        for t in range(periods)
    ]
    setups = [{periods + t: 1, t: -chance.choice([12, 1000])} for t in range(periods)]
    return rx.Problem(
        [chance.randint(100, 400) / 10 for _ in range(periods)]
        + [chance.randint(1, 30) / 10 for _ in range(2 * periods)],
        balance + setups,
        row_lower=demand + [None] * periods,
        row_upper=demand + [0] * periods,
        upper=[1] * periods + [None] * 2 * periods,
        integer=[True] * periods + [False] * 2 * periods,
        constant=7,
    )


def market_split(seed, height):
    """Four rows take hundreds of nodes; seven take longer than any test may."""
    chance = random.Random(seed)
    size = 10 * (height - 1)
    rows = [[chance.randint(0, 99) for _ in range(size)] for _ in range(height)]
    slacks = [[(k == i) - (k == height + i) for k in range(2 * height)] for i in range(height)]
    halves = [sum(row) // 2 for row in rows]
    return rx.Problem(
        [chance.random() for _ in range(size)] + [100] * 2 * height,
        [row + slack for row, slack in zip(rows, slacks, strict=True)],
        row_lower=halves,
        row_upper=halves,
        upper=[1] * size + [None] * 2 * height,
        integer=[True] * size + [False] * 2 * height,
    )
