"""From an upload until its rankings show, against writing the same table to SQLite."""

import sqlite3
import statistics
import tempfile
import time
from argparse import ArgumentParser
from contextlib import closing
from pathlib import Path

import pandas as pd

from tests.servers import Server


def seconds_to_write_with_pandas(path: Path, folder: Path, run: int) -> float:
    with path.open(encoding="utf-8") as file:
        separator = ";" if ";" in file.readline() else ","
    table = pd.read_csv(path, sep=separator, low_memory=False)
    with closing(sqlite3.connect(folder / f"baseline-{run}.sqlite3")) as database:
        started = time.perf_counter()
        table.to_sql("statements", database, index=False)
        return time.perf_counter() - started


def seconds_to_rank(path: Path, server: Server, run: int) -> float:
    slug = f"run-{run}"
    server.run("create-org", slug, "--owner", "owner@benchmark.example")
    key = server.run("create-key", slug).stdout.strip()
    started = time.perf_counter()
    report = server.finish(slug, key, server.send(slug, key, path.read_bytes()), seconds=1800)
    ranked = server.api(slug, key, "rankings/")["count"]
    elapsed = time.perf_counter() - started
    if report["status"] != "done" or ranked != report["counts"]["added"]:
        raise SystemExit(f"The import did not rank every filing: {report}")
    return elapsed


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a wide CSV table in UTF-8")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        runs = range(arguments.runs)
        baseline = [seconds_to_write_with_pandas(arguments.file, Path(folder), n) for n in runs]
        uploads = [seconds_to_rank(arguments.file, server, n) for n in runs]
    for title, seconds in (("DataFrame.to_sql", baseline), ("Upload to ranking", uploads)):
        print(f"{title:<18} {statistics.median(seconds):6.2f} s", [round(s, 2) for s in seconds])
    print(
        f"{'Ratio of medians':<18} {statistics.median(uploads) / statistics.median(baseline):6.1f}"
    )


if __name__ == "__main__":
    main()
