import csv

import pytest

from tests.formats.samples import DATA

FOLDER = DATA / "dialects"
CASES = list(csv.DictReader((FOLDER / "expected.tsv").read_text().splitlines(), delimiter="\t"))
MESSAGES = {
    "repeated-coefficient.mps": ("error", "line 7", "twice", "line 6"),
    "truncated.mps": ("error", "ENDATA"),
    "quadratic.lp": ("error", "line 2", "quadratic"),
    "lp-solve-language.lp": ("error", "lp_solve"),
    "negative-upper.mps": ("warning", "line 10", "-infinity"),
    "sense-pulp-comment.mps": ("warning", "line 1", "comment"),
}


def test_every_file_is_listed():
    assert {case["file"] for case in CASES} == {p.name for p in FOLDER.glob("*.[lm]p*")}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_dialect_gives_its_listed_result(raycoord, case):
    run = raycoord("solve", FOLDER / case["file"], "--json")
    words = MESSAGES.get(case["file"], ())
    assert len(run.err.splitlines()) == bool(words)
    assert all(word in run.err for word in words)
    if case["status"] == "error":
        assert (run.status, run.out) == (2, "")
    else:
        assert run.status == 0
        assert (run.json["status"], run.json["objective"] or "") == (
            case["status"],
            case["objective"],
        )
