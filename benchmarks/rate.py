"""`lakmus rate` on a generated region, against pandas reading it, and against a tenth of it."""

import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path

from benchmarks.measuring import Cost, generate, report, run
from benchmarks.region import COMPANIES
from tests.support.servers import LAKMUS

_READ = "import sys, pandas; pandas.read_csv(sys.argv[1])"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--companies", type=int, default=COMPANIES)
    parser.add_argument("--runs", type=int, default=5)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole, tenth = (generate(folder, given.companies // share) for share in (1, 10))
        commands: list[tuple[str | Path, ...]] = [
            (sys.executable, "-c", _READ, whole),
            (LAKMUS, "rate", whole, "--output", folder / "whole.csv"),
            (LAKMUS, "rate", tenth, "--output", folder / "tenth.csv"),
        ]
        # In turns, so that a busy moment falls on all of them alike.
        turns = []
        for _turn in range(given.runs):
            turns.append([run(*command) for command in commands])
            (folder / "whole.csv").unlink()
    reading, rating, of_a_tenth = map(Cost.median, zip(*turns, strict=True))
    report("lakmus rate / pandas.read_csv", rating, reading)
    report("Ten times the filings", rating, of_a_tenth)
    growth = rating.megabytes / of_a_tenth.megabytes
    print(f"Peak memory: {rating.megabytes:.0f} MB / {of_a_tenth.megabytes:.0f} MB = {growth:.1f}×")


if __name__ == "__main__":
    main()
