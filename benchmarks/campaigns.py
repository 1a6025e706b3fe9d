"""How a campaign's wall time changes with ``--jobs 2`` and with ten times the cases.

python -m benchmarks.campaigns --cases 2000 --against highs

Targets: two jobs at least 1.7 times as fast as one; ten times the cases at most 12 times as long.
Each time is that of the whole command, so the machine must be otherwise idle.
"""

from __future__ import annotations

import argparse
import json
import sys
import tempfile

from benchmarks.processes import Usage, measure

_LONGEST_SECONDS = 3600


def campaign(against: str, cases: int, jobs: int) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--against", against, "--cases", cases, "--jobs", jobs, "--out", folder]
        command = [sys.executable, "-m", "raycoord_exact", "diff", *options, "--seed", 0, "--json"]
        usage = measure(command, _LONGEST_SECONDS)
    if usage.exit_status != 0:
        raise SystemExit(f"the campaign failed:\n{usage.output}")
    print(f"{cases} cases, {jobs} jobs: {usage.wall:.2f} s, {usage.peak_mb:.0f} MB", flush=True)
    return usage


def verdicts(usage: Usage) -> object:
    return json.JSONDecoder().raw_decode(usage.output, usage.output.index("{\n"))[0]["verdicts"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=2000, help="in the larger campaign")
    parser.add_argument("--against", default="twin")
    options = parser.parse_args()
    small = campaign(options.against, options.cases // 10, 1)
    large = campaign(options.against, options.cases, 1)
    shared = campaign(options.against, options.cases, 2)
    print(f"ten times the cases take {large.wall / small.wall:.2f} times as long")
    print(f"two jobs are {large.wall / shared.wall:.2f} times as fast as one")
    if verdicts(large) != verdicts(shared):
        raise SystemExit("the number of jobs changed the verdicts")
    return 0


if __name__ == "__main__":
    sys.exit(main())
