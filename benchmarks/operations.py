"""What a large tenant costs a small one, and what backing it up, exporting and deleting it take."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from itertools import count
from multiprocessing import get_context
from pathlib import Path

from tests.support.builders import to_csv, varied
from tests.support.servers import Server

_seeds = count()


def seconds_for_a_small_import(server: Server, key: str) -> float:
    content, started = to_csv(varied(10, seed=next(_seeds))), time.perf_counter()
    if server.finish("small", key, server.send("small", key, content), 1800)["status"] != "done":
        raise SystemExit("The small import failed.")
    return time.perf_counter() - started


def import_side_by_side(server: Server, path: Path) -> None:
    small, large = server.join("small"), server.join("large")
    alone = [seconds_for_a_small_import(server, small) for _run in range(5)]
    started, beside = time.perf_counter(), []
    upload = server.send("large", large, path.read_bytes())
    while (status := server.api("large", large, f"imports/{upload}/")["status"]) != "done":
        if status == "failed":
            raise SystemExit("The large import failed.")
        beside.append(seconds_for_a_small_import(server, small))
        time.sleep(1)
    print(f"{'Large import':<22}{time.perf_counter() - started:7.1f} s")
    for title, seconds in (("Small import, alone", alone), ("Small, beside it", beside)):
        spread = f"longest {max(seconds):.1f} s of {len(seconds)}"
        print(f"{title:<22}{statistics.median(seconds):7.1f} s, {spread}", flush=True)


def measure(server: Server, *arguments: str) -> None:
    started = time.perf_counter()
    command = [server.executable, *arguments]
    process = subprocess.Popen(command, cwd=server.folder, env=server.environment)
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments[0]} failed.")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    seconds = time.perf_counter() - started
    print(f"{arguments[0]:<22}{seconds:7.1f} s, {megabytes:.0f} MB at most", flush=True)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the large tenant's statements")
    path = parser.parse_args().file
    with tempfile.TemporaryDirectory() as folder:
        with Server(folder) as server:
            # Apart, since the commands' peak memory starts from that of this process.
            uploads = get_context("fork").Process(target=import_side_by_side, args=(server, path))
            uploads.start()
            uploads.join()
        if uploads.exitcode:
            raise SystemExit(1)
        measure(server, "backup", "backup.zip")
        measure(Server(folder, LAKMUS_HOME="restored"), "restore", "backup.zip")
        measure(server, "export-org", "large", "export.zip")
        measure(server, "delete-org", "large", "--confirm", "large")


if __name__ == "__main__":
    main()
