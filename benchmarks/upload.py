"""From an upload until its rankings show, against writing the same table to SQLite."""

import sqlite3
import tempfile
import time
from argparse import ArgumentParser
from contextlib import closing
from pathlib import Path

import pandas as pd

from benchmarks.measuring import Cost, Watch, report
from benchmarks.site import Tenant, add_service_options, serving


def write_with_pandas(path: Path) -> Cost:
    with path.open(encoding="utf-8") as file:
        separator = ";" if ";" in file.readline() else ","
    table = pd.read_csv(path, sep=separator, low_memory=False)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(sqlite3.connect(Path(folder, "baseline.sqlite3"))) as database,
    ):
        started, cpu = time.perf_counter(), time.thread_time()
        table.to_sql("statements", database, index=False)
        return Cost(time.perf_counter() - started, time.thread_time() - cpu)


def upload(path: Path, tenant: Tenant, watch: Watch) -> Cost:
    content, counts = path.read_bytes(), {}
    cost = watch.cost(lambda: counts.update(tenant.upload(content)))
    if tenant.api("rankings/")["count"] != counts["added"] or not tenant.api("alerts/")["count"]:
        raise SystemExit(f"The import did not rank every filing, or raised no alert: {counts}")
    return cost


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a wide CSV table in UTF-8")
    parser.add_argument("--runs", type=int, default=3)
    add_service_options(parser)
    given = parser.parse_args()
    with serving(given) as (server, watch):
        turns = [
            (upload(given.file, Tenant(server), watch), write_with_pandas(given.file))
            for _turn in range(given.runs)
        ]
        report("Upload / DataFrame.to_sql", *map(Cost.median, zip(*turns, strict=True)))


if __name__ == "__main__":
    main()
