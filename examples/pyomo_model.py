"""Solve a Pyomo model exactly: write it as an LP file, solve that, and load the values back.

Run with: python examples/pyomo_model.py   (needs: pip install pyomo)
"""

import tempfile
from pathlib import Path

import pyomo.environ as pyo

import raycoord_exact as rx


def solve_exactly(model):
    """Return the exact result and each Pyomo variable's exact value; load the nearest doubles."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.lp"
        _, key = model.write(str(path), io_options={"symbolic_solver_labels": True})
        problem = rx.read(path)
    result = rx.solve(problem)
    components = model.solutions.symbol_map[key].bySymbol
    exact = pyo.ComponentMap()
    for name, value in result.values.items():
        variable = components.get(name)
        if variable is not None and variable.model() is model:
            exact[variable] = value
            variable.set_value(float(value), skip_validation=True)
    return result, exact


def workshop():
    """Chairs and tables come in whole numbers; varnish does not."""
    model = pyo.ConcreteModel()
    model.make = pyo.Var(["chair", "table"], within=pyo.NonNegativeIntegers)
    model.varnish = pyo.Var(bounds=(0, 10))
    chairs, tables = model.make["chair"], model.make["table"]
    model.profit = pyo.Objective(
        expr=20 * chairs + 45 * tables - model.varnish - 15, sense=pyo.maximize
    )
    model.wood = pyo.Constraint(expr=pyo.inequality(1, 0.1 * chairs + 0.3 * tables, 1.5))
    model.hours = pyo.Constraint(expr=2 * chairs + 3 * tables <= 22)
    model.coating = pyo.Constraint(expr=3 * model.varnish >= chairs + 2 * tables + 1)
    return model


if __name__ == "__main__":
    result, exact = solve_exactly(workshop())
    print(result.status, result.objective)
    for variable, value in exact.items():
        print(variable.name, value)
