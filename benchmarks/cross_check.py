"""Compare ``solve`` with brute force and Z3 on seeded models, and check every certificate.

python -m benchmarks.cross_check --cases 20000 --jobs 2 --viprchk PATH --out FOLDER

Each model is solved in every mode. Exit status 1 if any answer is wrong or unproved. A solve that
meets its time limit, or an answer that Z3 cannot decide, is counted apart and never as right.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import cache, partial
from pathlib import Path
from unittest import mock

import raycoord_exact as rx
from benchmarks.peers import reference_check
from raycoord_exact.arithmetic.rationals import to_text
from raycoord_exact.search import strategy
from tests.lp.garbage import garbage_highs
from tests.search import oracles

MODES = {"auto": "auto", "rational": "rational", "highs": "highs", "garbage": "highs"}
OUTCOMES = ("optimal", "infeasible", "unbounded", "undecided", "limit", "wrong")


def certificate_fault(problem: rx.Problem, result: rx.Result, viprchk: str | None) -> str | None:
    verdict = rx.check(result.certificate, problem)
    if not verdict.valid:
        return f"the certificate is invalid: {verdict.reason}"
    if result.status == "limit":
        return None
    expected = result.status
    if expected == "optimal":
        expected = f"optimal value {to_text(result.objective)}"
    if verdict.claim != expected:
        return f"the certificate proves {verdict.claim}, not {expected}"
    if viprchk and result.status != "unbounded":
        with tempfile.TemporaryDirectory() as folder:
            result.certificate.save(path := Path(folder, "proof.vipr"))
            if not reference_check(viprchk, path)["valid"]:
                return "viprchk rejects the certificate"
    return None


def hurried(seed: int, mode: str) -> AbstractContextManager[object]:
    """Most small models end before cuts or lattice variables start, so start those at once."""
    if mode != "auto" and seed % 4 == 0:
        return mock.patch.object(strategy.Strategy, "_first_lattice_node", lambda _: 1)
    if mode != "auto" and seed % 2:
        return mock.patch.object(strategy, "_PLAIN_NODES", 1)
    return nullcontext()


def run_case(seed: int, options: argparse.Namespace) -> list[tuple[str, str, str]]:
    """The kind, mode and outcome of each solve of one model."""
    kind = options.kinds[seed % len(options.kinds)]
    problem = oracles.random_problem(kind, seed)
    confirms = cache(partial(oracles.confirms, problem, attained=True))
    outcomes = []
    for mode in options.modes:
        try:
            with garbage_highs(seed) if mode == "garbage" else nullcontext(), hurried(seed, mode):
                result = rx.solve(problem, engine=MODES[mode], time_limit=options.limit)
            outcome = result.status
            fault = oracles.point_fault(problem, result)
            fault = fault or certificate_fault(problem, result, options.viprchk)
        except Exception:
            fault = traceback.format_exc(limit=-3)
        if not fault and outcome != "limit":
            verdict = confirms(result.status, result.objective)
            fault = f"the oracle refutes {result!r}" if verdict is False else None
            outcome = "undecided" if verdict is None else outcome
        if fault or outcome == "limit":
            record(problem, f"{mode}: {fault or 'time limit'}", options.out)
        outcomes.append((kind, mode, "wrong" if fault else outcome))
    return outcomes


def record(problem: rx.Problem, fault: str, folder: Path | None) -> None:
    print(f"{problem.name}, {fault}", flush=True)
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        rx.write(problem, folder / f"{problem.name}.lp")
        with (folder / f"{problem.name}.txt").open("a") as notes:
            print(fault, file=notes)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--kinds", nargs="+", choices=oracles.KINDS, default=oracles.KINDS)
    parser.add_argument("--modes", nargs="+", choices=MODES, default=list(MODES))
    parser.add_argument("--limit", type=float, default=10, help="seconds for each solve")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--viprchk", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--out", type=Path, help="save each model that fails or meets the limit")
    options = parser.parse_args()
    counts: Counter[tuple[str, str, str]] = Counter()
    seeds = range(options.first, options.first + options.cases)
    with ProcessPoolExecutor(options.jobs) as pool:
        cases = pool.map(partial(run_case, options=options), seeds, chunksize=10)
        for done, outcomes in enumerate(cases, 1):
            counts.update(outcomes)
            if done % 200 == 0:
                so_far = Counter(outcome for _, _, outcome in counts.elements())
                print(f"{done} of {options.cases} models: {dict(so_far)}", file=sys.stderr)
    print(f"| Kind | Mode | {' | '.join(OUTCOMES)} |\n{'| --- ' * (2 + len(OUTCOMES))}|")
    for kind in options.kinds:
        for mode in options.modes:
            cells = (str(counts[kind, mode, outcome]) for outcome in OUTCOMES)
            print(f"| {kind} | {mode} | {' | '.join(cells)} |")
    return int(any(outcome == "wrong" for _, _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main())
