import runpy
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

pyo = pytest.importorskip("pyomo.environ")
EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "pyomo_model.py"))


def test_the_example_loads_exact_values():
    model = EXAMPLE["workshop"]()
    result, exact = EXAMPLE["solve_exactly"](model)
    assert (result.objective, exact[model.varnish]) == (Fraction(707, 3), Fraction(13, 3))
    assert len(exact) == 3
    assert pyo.value(model.profit) == pytest.approx(707 / 3)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs glpsol")
def test_pyomos_own_solve_agrees():
    model = EXAMPLE["workshop"]()
    pyo.SolverFactory("glpk").solve(model)
    result, _ = EXAMPLE["solve_exactly"](EXAMPLE["workshop"]())
    assert pyo.value(model.profit) == pytest.approx(float(result.objective))
