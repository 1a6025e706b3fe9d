"""Each counterexample is a fixed point of the project's shrinker.

Statement. Every stored model has its fault, and none of the shrinker's reductions gives a smaller
model that has it too. That is a local minimum: a smaller model of another shape may exist.

Argument. The shrinker returns only after a whole round in which no reduction was accepted. The
fault, and the setting that has to be kept, are the predicates of ``support/faults.py``.

Check. The shrinker runs on each stored model and accepts nothing. Each certificate holds for its
own model and is refused for one with other sides.
"""

import pytest
from flint import fmpq

from proofs.support.certified import model, optimum
from proofs.support.faults import FAULTS, FOLDER, shrunk
from proofs.support.logic import Refuted, require
from raycoord_exact.differential.shrinking.moving import moved


def check_fixed_point(name, problem):
    result = shrunk(FAULTS[name], problem)
    assert result is not None, "the model has the fault"
    require(result is problem, f"nothing is smaller than {problem.data}, not even {result.data}")


def shifted(problem):
    """The same model round another origin."""
    return problem.with_data(moved(problem.data, {0: fmpq(70)}))


def test_every_stored_file_belongs_to_a_fault():
    stored = {path.name for path in FOLDER.iterdir()}
    assert stored == {f"{name}.{kind}" for name in FAULTS for kind in ("lp", "vipr")}


@pytest.mark.parametrize("name", FAULTS)
def test_the_shrinker_finds_nothing_smaller(name):
    check_fixed_point(name, model(name))


@pytest.mark.parametrize("name", FAULTS)
def test_false_variant_a_shifted_copy_is_minimal_too(name):
    with pytest.raises(Refuted):
        check_fixed_point(name, shifted(model(name)))


@pytest.mark.parametrize("name", FAULTS)
def test_false_variant_the_certificate_holds_for_a_shifted_copy(name):
    with pytest.raises(Refuted):
        optimum(name, shifted(model(name)))
