"""Seeded random models, and two judges of an answer that share no code with the solver."""

import itertools
import math
import random
from fractions import Fraction

import z3

from raycoord_exact import Problem

KINDS = ("boxed", "mixed", "unbounded")
_BOX_POINTS = 4096
# Z3's two arithmetic solvers get stuck on different models, so both get a try, in milliseconds.
_Z3_TRIES = ((6, 200), (2, 200), (6, 1500))


def random_problem(kind, seed, *, max_variables=12):
    """``boxed`` is pure integer and small enough to list; ``unbounded`` leaves bounds out."""
    rng = random.Random(f"{kind}-{seed}")
    size = min(max_variables, rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8, 10, 12]))
    number = _number_source(rng)
    lower, upper = _box(rng, size)
    share = 1 if kind == "boxed" else 0.5 if kind == "mixed" else rng.choice([0, 0.5, 1, 1])
    integer = [rng.random() < share for _ in range(size)]
    centre = [rng.randint(low, high) for low, high in zip(lower, upper, strict=True)]
    for j in range(size):
        if rng.random() < 0.1:
            lower[j] -= Fraction(rng.randint(1, 6), 7)
            upper[j] += Fraction(rng.randint(1, 4), 5)
        if kind == "unbounded" or (kind == "mixed" and not integer[j]):
            lower[j] = lower[j] if rng.random() < 0.5 else None
            upper[j] = upper[j] if rng.random() < 0.4 else None
    rows = [_row(rng, number, centre) for _ in range(rng.randint(0, min(size + 3, 8)))]
    if rows and rng.random() < 0.15:
        rows.append(_nearly_opposite(rng, rows[0], centre))
    cost, maximize = [number() * (rng.random() < 0.85) for _ in range(size)], rng.random() < 0.5
    if kind != "boxed" and rows and rng.random() < 0.5:
        cost = [-c if maximize else c for c in _bounded_cost(rng, rows, size)]
    return Problem(
        cost,
        [row for row, _, _ in rows] or None,
        row_lower=[low for _, low, _ in rows] or None,
        row_upper=[high for _, _, high in rows] or None,
        lower=lower,
        upper=upper,
        integer=integer,
        maximize=maximize,
        constant=rng.choice([0, 0, 0, 25, Fraction(-7, 3)]),
        name=f"{kind}-{seed}",
    )


def _number_source(rng):
    def small():
        return rng.choice([-1, 1]) * rng.randint(1, 9)

    return rng.choice(
        [
            small,
            small,
            lambda: rng.randint(-100, 100),
            lambda: Fraction(small() * rng.randint(1, 5), rng.randint(1, 12)),
            lambda: small() * Fraction(10) ** rng.choice([-9, -4, 0, 0, 0, 6, 12]),
            lambda: small() * 2**60 + rng.randint(-3, 3) if rng.random() < 0.5 else small(),
            lambda: small() + Fraction(rng.randint(-2, 2), 10 ** rng.choice([7, 12, 20])),
        ]
    )


def _box(rng, size):
    widths, points = [], 1
    for later in reversed(range(size)):
        room = _BOX_POINTS // (points * 2**later)
        widths.append(0 if rng.random() < 0.05 else rng.randint(1, max(1, min(room - 1, 15))))
        points *= widths[-1] + 1
    lower = [rng.choice([0, 0, -1, -3, 2, -(width // 2)]) for width in widths]
    return lower, [low + width for low, width in zip(lower, widths, strict=True)]


def _row(rng, number, centre):
    """Sides lie near the row's value at ``centre``, so that most models are barely feasible."""
    row = {j: number() for j in range(len(centre)) if rng.random() < 0.75}
    value = sum(a * centre[j] for j, a in row.items())
    shape = rng.choice(["<=", "<=", "<=", ">=", ">=", ">=", "=", "range"])
    if shape == "=":
        value += rng.choice([0, 0, 0, 0, 1, Fraction(1, 2)])
        return row, value, value
    below, above = (abs(number()) * Fraction(rng.randint(-1, 8), 4) for _ in range(2))
    return row, None if shape == "<=" else value - below, None if shape == ">=" else value + above


def _nearly_opposite(rng, other, centre):
    """With ``other``, a row that leaves only a narrow region."""
    row = {j: 20 * a + rng.randint(-1, 1) for j, a in other[0].items()}
    value = sum(a * centre[j] for j, a in row.items())
    slack = rng.randint(0, 3)
    return (row, None, value + slack) if other[2] is None else (row, value - slack, None)


def _bounded_cost(rng, rows, size):
    """A cost that the rows bound from below, even where the region itself is unbounded."""
    weighted = [(row, rng.randint(0, 3) * (-1 if low is None else 1)) for row, low, _ in rows]
    return [sum(weight * row.get(j, 0) for row, weight in weighted) for j in range(size)]


def is_feasible(problem, values):
    """Whether a point, by name, meets the whole model."""
    return all(
        _within(values[v.name], v) and (not v.integer or values[v.name].denominator == 1)
        for v in problem.variables
    ) and all(_within(_activity(row, values), row) for row in problem.rows)


def objective_at(problem, values):
    return problem.constant + sum(v.cost * values[v.name] for v in problem.variables)


def _activity(row, values):
    return sum(a * values[name] for name, a in row.coefficients.items())


def _within(value, sides):
    return (sides.lower is None or value >= sides.lower) and (
        sides.upper is None or value <= sides.upper
    )


def is_listable(problem):
    """Whether ``brute_force`` applies."""
    return (
        all(v.integer and v.lower is not None and v.upper is not None for v in problem.variables)
        and math.prod(max(0, v.upper - v.lower + 1) for v in problem.variables) <= 64 * _BOX_POINTS
    )


def brute_force(problem):
    """The optimum of a boxed integer model, or ``None`` if it is infeasible."""
    axes = [range(math.ceil(v.lower), math.floor(v.upper) + 1) for v in problem.variables]
    points = list(itertools.product(*axes))
    for row in problem.rows:
        scale, values = _scaled_values(
            [row.coefficients.get(n, 0) for n in problem.variable_names], points
        )
        low = -math.inf if row.lower is None else math.ceil(row.lower * scale)
        high = math.inf if row.upper is None else math.floor(row.upper * scale)
        points = [
            point for point, value in zip(points, values, strict=True) if low <= value <= high
        ]
    if not points:
        return None
    scale, values = _scaled_values([v.cost for v in problem.variables], points)
    return problem.constant + Fraction((max if problem.maximize else min)(values), scale)


def _scaled_values(coefficients, points):
    scale = math.lcm(*(a.denominator for a in coefficients))
    whole = [int(a * scale) for a in coefficients]
    return scale, [sum(map(int.__mul__, whole, point)) for point in points]


def z3_model(problem, *, directions=False):
    """Z3's constraints and objective; with ``directions``, those of the recession cone."""
    columns = {
        v.name: z3.ToReal(z3.Int(f"x{j}")) if v.integer and not directions else z3.Real(f"x{j}")
        for j, v in enumerate(problem.variables)
    }

    def total(pairs):
        return z3.Sum([z3.RealVal(0), *(z3.RealVal(a) * columns[name] for name, a in pairs if a)])

    ranges = [(columns[v.name], v) for v in problem.variables]
    ranges += [(total(row.coefficients.items()), row) for row in problem.rows]
    constraints = []
    for term, sides in ranges:
        if sides.lower is not None:
            constraints.append(term >= z3.RealVal(0 if directions else sides.lower))
        if sides.upper is not None:
            constraints.append(term <= z3.RealVal(0 if directions else sides.upper))
    objective = total((v.name, v.cost) for v in problem.variables)
    return constraints, objective + z3.RealVal(0 if directions else problem.constant)


def z3_confirms(problem, status, objective=None, *, attained=False):
    """Whether an answer is right, or ``None`` if Z3 gives up.

    Only satisfiability is asked. A feasible rational model is unbounded just if a direction of its
    recession cone improves the objective. ``attained`` spares Z3 the search for a point, where
    ``point_fault`` has already passed one.
    """
    constraints, value = z3_model(problem)
    sign = -1 if problem.maximize else 1
    if status == "infeasible":
        questions = [(constraints, False)]
    elif status == "unbounded":
        cone, slope = z3_model(problem, directions=True)
        questions = [(constraints, True), ([*cone, sign * slope < 0], True)]
    else:
        excess = sign * (value - z3.RealVal(objective))
        questions = [([*constraints, excess == 0], True), ([*constraints, excess < 0], False)]
    questions = questions[1:] if attained and status != "infeasible" else questions
    answers = [(z3_finds(question), expected) for question, expected in questions]
    if any(found is (not expected) for found, expected in answers):
        return False
    return None if any(found is None for found, _ in answers) else True


def z3_finds(constraints):
    """Whether the constraints have a solution, or ``None`` if Z3 gives up."""
    for arithmetic, milliseconds in _Z3_TRIES:
        solver = z3.SimpleSolver()
        solver.set(**{"arith.solver": arithmetic, "timeout": milliseconds})
        solver.add(constraints)
        if (answer := solver.check()) != z3.unknown:
            return answer == z3.sat
    return None


def confirms(problem, status, objective=None, *, attained=False):
    """The verdict of brute force where it applies, else of Z3."""
    if not is_listable(problem):
        return z3_confirms(problem, status, objective, attained=attained)
    optimum = brute_force(problem)
    return (status, objective) == ("infeasible" if optimum is None else "optimal", optimum)


def point_fault(problem, result):
    """What is wrong with the point of a result, if anything."""
    if not result.values:
        return "there is no point" if result.status in ("optimal", "unbounded") else None
    if not is_feasible(problem, result.values):
        return "the point is infeasible"
    if result.status != "unbounded" and objective_at(problem, result.values) != result.objective:
        return "the objective is not that of the point"
    return None
