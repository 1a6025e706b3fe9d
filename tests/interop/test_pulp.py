from fractions import Fraction

import pytest

from raycoord_exact import InputError, check, from_pulp
from tests.formats.samples import everyday
from tests.formats.tools import held_by_us, to_pulp

pulp = pytest.importorskip("pulp")
PulpSolver = pytest.importorskip("raycoord_exact.interop.pulp_solver").PulpSolver
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def diet(category="Continuous", sense=pulp.LpMinimize):
    model = pulp.LpProblem("diet", sense)
    x, y = pulp.LpVariable("x", 0, cat=category), pulp.LpVariable("y", 0)
    model += sense * (2 * x + 3 * y + 1), "cost"
    model += 3 * x + y >= 2, "protein"
    model += x + 4 * y >= 3
    model += x + y <= 9, "volume"
    return model, x, y


def test_the_model_is_the_one_pulp_holds():
    problem = everyday(maximize=True)
    assert held_by_us(from_pulp(to_pulp(problem))) == held_by_us(problem)
    problem = from_pulp(diet()[0])
    assert (problem.name, problem.objective_name, problem.constant) == ("diet", "cost", 1)
    assert problem.row_names == ("protein", "_C2", "volume")


def test_solving_leaves_exact_values_and_a_certificate():
    (model, x, y), solver = diet(), PulpSolver()
    assert model.solve(solver) == pulp.LpStatusOptimal
    assert (x.value(), y.value()) == (Fraction(5, 11), Fraction(7, 11))
    assert pulp.value(model.objective) == solver.result.objective == Fraction(42, 11)
    assert check(solver.result.certificate, solver.problem).valid


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_duals_and_slacks_have_cbcs_signs(sense):
    def report(solver):
        model, x, y = diet(sense=sense)
        y.upBound = 0.5
        model.solve(solver)
        rows = model.constraints.values()
        return [x.varValue, x.dj, y.dj, *(c.pi for c in rows), *(c.slack for c in rows)]

    ours = report(PulpSolver(as_floats=True))
    assert {type(value) for value in ours} == {float}
    assert ours == pytest.approx(report(pulp.PULP_CBC_CMD(msg=False)))


def test_mip_false_solves_the_relaxation():
    model, x, _ = diet("Integer")
    model.solve(PulpSolver())
    assert (x.value(), x.dj) == (1, None)
    model.solve(PulpSolver(mip=False).copy())
    assert x.value() == Fraction(5, 11)


def test_other_statuses_leave_no_stale_values():
    model, x, y = diet()
    model.solve(PulpSolver())
    assert model.solve(PulpSolver(timeLimit=0)) == pulp.LpStatusNotSolved
    model.setObjective(pulp.LpVariable("free"))
    assert model.solve(PulpSolver()) == pulp.LpStatusUnbounded
    model += x + y <= Fraction(1, 3)
    assert model.solve(PulpSolver()) == pulp.LpStatusInfeasible
    assert x.value() is None


def test_a_model_with_no_objective():
    model, x = pulp.LpProblem(), pulp.LpVariable("x")
    model += 3 * x == 1
    solver = PulpSolver()
    model.solve(solver)
    assert solver.result.values == {"x": Fraction(1, 3)}


def test_refusals():
    model, x, y = diet()
    model.sos1[1] = {x: 1, y: 2}
    with pytest.raises(InputError, match="SOS"):
        from_pulp(model)
    model, *_ = diet()
    model += pulp.LpVariable("x") >= 1
    with pytest.raises(InputError, match="repeats the name 'x'"):
        from_pulp(model)
    with pytest.raises(InputError, match="LpProblem"):
        from_pulp("model.lp")
