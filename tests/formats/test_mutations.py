"""Whatever the bytes, a reader gives a model that survives writing, or an InputError."""

import random

import pytest

from raycoord_exact import InputError, read
from raycoord_exact.formats.models import FORMATS, parse, render
from raycoord_exact.formats.solutions import read_solution
from tests.formats.samples import DATA, awkward

pytestmark = pytest.mark.filterwarnings("ignore::raycoord_exact.FormatWarning")
SPLINTERS = [
    b"",
    b" ",
    b"\n",
    b":",
    b"-",
    b"*",
    b"$",
    b"/",
    b"\\",
    b"inf",
    b"1e30",
    b"\xff",
    b"End",
]


def mutated(content, generator):
    for _ in range(generator.randint(1, 3)):
        start, source = generator.randrange(len(content)), generator.randrange(len(content))
        piece = generator.choice([*SPLINTERS, content[source : source + generator.randrange(30)]])
        content = content[:start] + piece + content[start + generator.randrange(6) :]
    return content


def outcomes(path, contents, reader, count):
    """What ``reader`` gives for each mutant, with ``None`` for a refusal."""
    generator = random.Random(1)
    for _ in range(count):
        path.write_bytes(mutated(generator.choice(contents), generator))
        try:
            yield reader(path)
        except InputError as error:
            assert error.path == str(path)
            yield None


@pytest.mark.parametrize("format", FORMATS)
def test_mutated_models(tmp_path, format):
    contents = [
        render(awkward(), format).encode(),
        (DATA / f"written/gurobi.{format}").read_bytes(),
    ]
    problems = list(outcomes(tmp_path / "model", contents, read, 600))
    assert 30 < problems.count(None) < 570
    for problem in filter(None, problems):
        assert parse(render(problem, format)) == problem


def test_mutated_solutions(tmp_path):
    problem = read(DATA / "solutions" / "mixed.lp")
    contents = [path.read_bytes() for path in sorted((DATA / "solutions").glob("mixed.*.*"))]
    found = list(outcomes(tmp_path / "answer", contents, lambda p: read_solution(p, problem), 1500))
    assert 75 < found.count(None) < 1425
    for solution in filter(None, found):
        assert (solution.point is None) == (solution.status not in ("optimal", "feasible"))
        assert solution.point is None or len(solution.point) == 5
