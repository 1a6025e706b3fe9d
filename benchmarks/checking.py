"""Our checker against viprchk, in CPU seconds. Target: at most 3 times, from 10 MB up.

python -m benchmarks.checking --viprchk PATH CERTIFICATE...
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from benchmarks import peers


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificates", nargs="+", type=Path, help="uncompressed VIPR files")
    parser.add_argument("--viprchk", required=True, type=Path)
    options = parser.parse_args()
    print("| Certificate | MB | Ours, s | viprchk, s | Ratio | Our peak, MB | Its peak, MB |")
    print("| --- " * 7 + "|")
    for path in options.certificates:
        ours = peers.our_check(path.resolve())
        theirs = peers.reference_check(str(options.viprchk.resolve()), path.resolve())
        if not (ours.get("valid") and theirs["valid"]):
            print(f"{path} is not accepted by both: ours {ours}, viprchk {theirs}", file=sys.stderr)
            return 1
        print(
            f"| {path.stem} | {path.stat().st_size / 1e6:.1f} | {ours['cpu']:.2f} "
            f"| {theirs['cpu']:.2f} | {ours['cpu'] / theirs['cpu']:.2f} "
            f"| {ours['peak_mb']:.0f} | {theirs['peak_mb']:.0f} |"
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
