"""How reading time grows with ten times the nonzeros. Target: at most 12 times.

python -m benchmarks.reading --nonzeros 500000
"""

from __future__ import annotations

import argparse
import random
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import raycoord_exact as rx

_ROW_LENGTH = 10
_REPEATS = 3


def sparse_problem(nonzeros: int) -> rx.Problem:
    """A square model with seven-digit decimals, nearly all different."""
    rng, size = random.Random(0), nonzeros // _ROW_LENGTH

    def numbers(count: int) -> list[Fraction]:
        return [Fraction(rng.randrange(1, 10**7), 10**4) for _ in range(count)]

    columns = (rng.sample(range(size), _ROW_LENGTH) for _ in range(size))
    rows = [dict(zip(chosen, numbers(_ROW_LENGTH), strict=True)) for chosen in columns]
    return rx.Problem(numbers(size), rows, row_lower=numbers(size), upper=numbers(size))


def reading_seconds(nonzeros: int, path: Path) -> float:
    rx.write(sparse_problem(nonzeros), path)
    seconds = []
    for _ in range(_REPEATS):
        start = time.process_time()
        rx.read(path)
        seconds.append(time.process_time() - start)
    return min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nonzeros", type=int, default=500_000, help="in the larger model")
    sizes = (large := parser.parse_args().nonzeros) // 10, large
    print(f"| Format | {sizes[0]} nonzeros, CPU s | {sizes[1]} nonzeros, CPU s | Ratio |")
    print("| --- " * 4 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("mps", "lp"):
            short, long = (reading_seconds(size, Path(folder, f"model.{kind}")) for size in sizes)
            print(f"| {kind} | {short:.3f} | {long:.3f} | {long / short:.1f} |")


if __name__ == "__main__":
    main()
