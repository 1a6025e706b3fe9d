"""Families aimed at what breaks float solvers.

Every number is a finite decimal. Matrix entries stay between 1e-8 and 1e14 and sides below 1e19,
the range that the common solvers accept, so a fault is never just a refused or dropped number.
"""

from __future__ import annotations

from random import Random

from flint import fmpq

from raycoord_exact.differential.families.sketch import Sketch
from raycoord_exact.model.problem import Problem


def plain(random: Random, n: int) -> Problem:
    """Small integers or two-place decimals; one model in five has a row that may cut off all."""
    sketch = Sketch(random, n)
    places = random.choice((1, 1, 100))
    for _ in range(random.randint(1, n + 2)):
        row = {j: a / places for j, a in sketch.coefficients(9 * places).items()}
        sketch.add_row(row, fmpq(random.randint(0, 12 * places), places))
    if random.random() < 0.2:
        sketch.add_row(sketch.coefficients(), -random.randint(1, 30))
    return sketch.finish()


def big_m(random: Random, n: int) -> Problem:
    """Binaries switch variables and rows on and off through a coefficient of 1e4 to 1e12."""
    sketch = Sketch(random, max(1, n // 2))
    sketch.add_plain_rows(0, 2)
    switched = [sketch.coefficients() for _ in range(max(1, n - n // 2))]
    for row in switched:
        big = sketch.power_of_ten(4, 12)
        if random.random() < 0.3:
            row = {j: a * fmpq(random.randint(10_000, 2_000_000), 10_000) for j, a in row.items()}
        switch = sketch.add_variable(0, 1, 1, integer=True)
        side = random.choice((fmpq(0), sketch.activity(row) - random.randint(0, 5)))
        sketch.rows.append(({**row, switch: -big}, None, side))
        if random.random() < 0.5:
            sketch.rows.append(({**row, switch: big}, None, big + side))
        elif random.random() < 0.5:
            sketch.rows.append(({**row, switch: -big}, side + 1 - big, None))
    return sketch.finish()


def near_parallel(random: Random, n: int) -> Problem:
    """Pairs of rows that differ in the fourth to tenth digit and face each other."""
    sketch = Sketch(random, n)
    for _ in range(random.randint(1, 2)):
        scale, tilt = sketch.power_of_ten(0, 4), sketch.power_of_ten(-10, -4)
        row = {j: a * scale for j, a in sketch.coefficients().items()}
        tilted = {j: a + scale * tilt * random.randint(-9, 9) for j, a in row.items()}
        slack = random.choice((0, 1, tilt * scale))
        sketch.rows.append((row, None, sketch.activity(row) + slack))
        sketch.rows.append((tilted, sketch.activity(tilted) - slack, None))
    sketch.add_plain_rows(0, 2)
    return sketch.finish()


def fractional_sides(random: Random, n: int) -> Problem:
    """Sides and bounds that are fractions, or within 1e-4 to 1e-12 of an integer."""
    sketch = Sketch(random, n)

    def slack() -> fmpq:
        if random.random() < 0.5:
            return fmpq(random.randint(1, 39), 10)
        return random.randint(1, 3) + random.choice((-1, 1)) * sketch.power_of_ten(-12, -4)

    for _ in range(random.randint(1, n + 1)):
        sketch.add_row(sketch.coefficients(random.choice((1, 3))), slack())
    for j, value in enumerate(sketch.point):
        if random.random() < 0.3:
            sketch.lower[j], sketch.upper[j] = value - slack(), value + slack()
    return sketch.finish()


def wide_range(random: Random, n: int) -> Problem:
    """Coefficients and costs from 1e-6 to 1e9 in one model."""
    sketch = Sketch(random, n)
    for _ in range(random.randint(1, n + 1)):
        row = {j: a * sketch.power_of_ten(-6, 8) for j, a in sketch.coefficients().items()}
        sketch.add_row(row, random.randint(0, 9) * abs(random.choice(list(row.values()))))
    sketch.cost = [cost * sketch.power_of_ten(-4, 6) for cost in sketch.cost]
    return sketch.finish()


def large_values(random: Random, n: int) -> Problem:
    """Values or costs just past 2^24, 2^31 and 2^53, where singles, ints and doubles give out."""
    sketch = Sketch(random, n)
    large = 2 ** random.choice((24, 24, 31, 40, 53))
    for j in random.sample(range(n), random.randint(1, min(n, 2))):
        if random.random() < 0.25:
            sketch.cost[j] += random.choice((-1, 1)) * large
            continue
        sketch.point[j] += large
        sketch.upper[j] = sketch.point[j] + random.randint(0, 9)
        if random.random() < 0.5:
            sketch.lower[j] = sketch.point[j] - random.randint(0, 9)
    sketch.add_plain_rows(1, n)
    return sketch.finish()


def equalities(random: Random, n: int) -> Problem:
    """Equations, some dependent on the others and some with no integer solution."""
    sketch = Sketch(random, n)
    rows = [sketch.coefficients(random.choice((3, 9, 999))) for _ in range(random.randint(1, n))]
    if random.random() < 0.4:
        weight = sketch.small(30) / 10
        first, last = rows[0], rows[-1]
        summed = {j: first.get(j, 0) + weight * last.get(j, fmpq(0)) for j in range(n)}
        rows.append({j: a for j, a in summed.items() if a})
    for row in rows:
        side = sketch.activity(row) + random.choice((0,) * 8 + (1, fmpq(1, 2)))
        sketch.rows.append((row, side, side))
    sketch.add_plain_rows(0, 2)
    return sketch.finish()


def free_bounds(random: Random, n: int) -> Problem:
    """Free, negative, one-sided and fixed variables; many of these models are unbounded."""
    sketch = Sketch(random, n)
    for j in range(n):
        value = sketch.point[j] = fmpq(random.randint(-20, 5))
        below, above = value - random.randint(0, 9), value + random.randint(0, 9)
        sketch.lower[j], sketch.upper[j] = random.choice(
            [(None, None), (None, above), (below, None), (below, above), (value, value)]
        )
    sketch.add_plain_rows(0, n + 3)
    return sketch.finish()


def degenerate(random: Random, n: int) -> Problem:
    """More rows than variables through one point, repeated rows, and a flat objective."""
    sketch = Sketch(random, n)
    for _ in range(random.randint(n + 1, 2 * n + 1)):
        sketch.add_row(sketch.coefficients(3), 0)
    row = sketch.rows[0][0]
    factor = sketch.small(30) / 10
    sketch.add_row({j: a * factor for j, a in row.items()}, 0)
    if random.random() < 0.5:
        sketch.cost = [row.get(j, fmpq(0)) for j in range(n)]
    return sketch.finish()


def barely_infeasible(random: Random, n: int) -> Problem:
    """Two rows and their sum, which misses or meets them by 1e-2 to 1e-12, or just touches."""
    sketch = Sketch(random, n)
    first, second = sketch.coefficients(), sketch.coefficients()
    total = {j: a for j in range(n) if (a := first.get(j, 0) + second.get(j, fmpq(0)))}
    margin = random.choice((1, 1, 1, 0, -1)) * sketch.power_of_ten(-12, -2)
    sketch.rows += [(row, None, sketch.activity(row)) for row in (first, second)]
    sketch.rows.append((total, sketch.activity(total) + margin, None))
    sketch.add_plain_rows(0, 1)
    return sketch.finish()


def barely_unbounded(random: Random, n: int) -> Problem:
    """A corridor whose walls, or the objective along it, tilt by 1e-2 to 1e-10 either way."""
    sketch = Sketch(random, max(0, n - 2))
    if n > 2:
        sketch.add_plain_rows(0, 2)
    x, y = (sketch.add_variable(0, None, 0, integer=random.random() < 0.3) for _ in range(2))
    a, b = abs(sketch.small()), abs(sketch.small())
    tilt = random.choice((1, 1, 0, -1)) * sketch.power_of_ten(-10, -2)
    wall_tilt, cost_tilt = random.choice(((tilt, fmpq(1)), (fmpq(0), tilt)))
    sketch.rows.append(({x: a, y: -b}, None, fmpq(random.randint(0, 9))))
    sketch.rows.append(({x: a + wall_tilt, y: -b}, fmpq(-random.randint(1, 9)), None))
    sketch.cost[x], sketch.cost[y] = -a - cost_tilt, b
    return sketch.finish(maximize=False)
