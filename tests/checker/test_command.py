"""``raycoord check``: output and exit statuses."""

import io

from tests.checker.samples import CERTIFICATES, DATA, edited

PROOF, MODEL = CERTIFICATES / "optimal.vipr", CERTIFICATES / "optimal.lp"


def test_a_valid_certificate_exits_0(raycoord):
    run = raycoord("check", PROOF, "--model", MODEL)
    assert (run.status, run.out.splitlines()[0]) == (0, "valid: optimal value 45")
    assert raycoord("check", PROOF, "--model", MODEL, "--json").json == {
        "valid": True,
        "claim": "optimal value 45",
        "reason": "proved for the model (steps: 6, solutions: 1)",
    }


def test_an_invalid_certificate_exits_1(raycoord):
    run = raycoord("check", DATA / "false-certificates" / "fractional-split.vipr")
    assert run.status == 1
    assert run.out.startswith("invalid: step 6 (uns)")
    run = raycoord("check", PROOF, "--model", MODEL, "--relax", "--json")
    assert (run.status, run.json["valid"]) == (1, False)


def test_a_file_that_is_no_certificate_exits_1(raycoord):
    run = raycoord("check", MODEL, "--json")
    assert (run.status, run.json["claim"]) == (1, None)


def test_no_verdict_exits_2(raycoord, tmp_path):
    for arguments, message in [
        ([tmp_path / "absent.vipr"], "no such file"),
        ([PROOF, "--max-count", 3], "past the limit of 3"),
        ([PROOF, "--relax"], "needs the model"),
        (["-", "--model", "-"], "not both"),
    ]:
        run = raycoord("check", *arguments, "--json")
        assert (run.status, run.out) == (2, "")
        assert message in run.err


def test_standard_input(raycoord, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(edited("infeasible").encode())))
    assert raycoord("check", "-", "--json").json["claim"] == "infeasible"
