import psutil
import pytest

import raycoord_exact as rx
from tests.differential.samples import PLANTED, python_command


def costing(cost):
    return rx.Problem([cost], upper=1)


def test_whatever_a_function_does_the_campaign_goes_on():
    models = [costing(cost) for cost in (1, 2, 3, 4, 5, 6, 7)]
    campaign = rx.diff(models, against=f"{PLANTED}:misbehaves", timeout=2)
    assert campaign.verdicts == {"timeout": 1, "crash": 5, "agrees": 1}
    records = list(campaign.records())
    expected = [
        "within 2 s",
        "signal 11",
        "pivot 17 is zero",
        "returned a str",
        "nan",
        "SystemExit",
    ]
    for record, words in zip(records, expected, strict=True):
        assert words in record.reason
    assert "in misbehaves" in records[2].content["evidence"]["output"]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("print('giving up'); sys.exit(3)", "exited with status 3"),
        ("open(sys.argv[2], 'w').write('what?')", "cannot be read"),
        ("open(sys.argv[2], 'w').write('x1 0'); sys.exit(1)", "exited with status 1"),
        ("import os; open(sys.argv[2], 'w').write('=infeas='); os.abort()", "signal 6"),
        ("print('x' * 10**7)", "with no answer"),
    ],
)
def test_a_program_that_fails_is_a_crash(code, words):
    (record,) = rx.diff(costing(1), against=python_command(code)).records()
    assert record.verdict == "crash" and words in record.reason
    assert len(record.content["evidence"].get("output", "")) <= 2000


def test_a_hanging_program_is_stopped(tmp_path):
    pid = tmp_path / "pid"
    campaign = rx.diff(
        costing(1),
        against=f"sh -c 'echo $$ > {pid}; exec sleep 600' {{model}} {{solution}}",
        timeout=1,
    )
    assert campaign.verdicts == {"timeout": 1}
    left = [p for p in psutil.process_iter() if p.pid == int(pid.read_text())]
    assert all(p.status() == psutil.STATUS_ZOMBIE for p in psutil.wait_procs(left, 5)[1])


def test_no_shell_sees_the_command(tmp_path):
    code = "open(sys.argv[2], 'w').write('x1 0' if sys.argv[3:] == [';', '$HOME'] else '')"
    against = python_command(code, "{model} {solution} ; $HOME")
    assert rx.diff(costing(1), against=against).verdicts == {"agrees": 1}
