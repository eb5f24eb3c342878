"""Time and memory of real processes, on Linux."""

import os
import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

_MEGABYTE = 1024


@dataclass(frozen=True)
class Cost:
    """On a machine that has other work, `cpu` says more than `seconds` do."""

    seconds: float
    cpu: float
    megabytes: float = 0

    @classmethod
    def median(cls, runs: Sequence["Cost"]) -> "Cost":
        each = zip(*(vars(run).values() for run in runs), strict=True)
        return cls(*map(statistics.median, each))


def report(title: str, work: Cost, baseline: Cost) -> None:
    seconds, cpu = _ratio(work.seconds / baseline.seconds), _ratio(work.cpu / baseline.cpu)
    print(
        f"{title:<50}{work.seconds:7.2f} s /{baseline.seconds:6.2f} s = {seconds:<7}"
        f"CPU{work.cpu:7.2f} s /{baseline.cpu:6.2f} s = {cpu}",
        flush=True,
    )


def _ratio(ratio: float) -> str:
    return f"{ratio:.1f}×" if ratio > 0.5 else f"1/{1 / ratio:.1f}"


def run(*command: str | Path) -> Cost:
    """A child starts with its parent's peak memory, so the caller must hold no large table."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        complaints = process.stderr.read() if process.stderr else b""
        _pid, status, used = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(complaints.decode())
    seconds = time.perf_counter() - started
    return Cost(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / _MEGABYTE)


def generate(folder: Path, companies: int) -> Path:
    path = folder / f"region-{companies}.csv"
    run(sys.executable, "-m", "benchmarks.region", path, f"--companies={companies}")
    return path


class Watch:
    """Follows some named processes and their descendants, of which some come and go."""

    def __init__(self, roots: dict[str, int]) -> None:
        self.roots = {name: psutil.Process(pid) for name, pid in roots.items()}
        self.peaks: dict[str, float] = {}
        threading.Thread(target=self._keep_looking, daemon=True).start()

    def cost(self, work: Callable[[], object]) -> Cost:
        cpu, started = self._look(), time.perf_counter()
        work()
        seconds = time.perf_counter() - started
        return Cost(seconds, self._look() - cpu, max(self.peaks.values()))

    def _keep_looking(self) -> None:
        while all(root.is_running() for root in self.roots.values()):
            self._look()
            time.sleep(1)

    def _look(self) -> float:
        """Notes the peaks of memory, and gives the CPU time so far."""
        cpu = 0.0
        for name, root in self.roots.items():
            with suppress(psutil.Error):
                for process in (root, *root.children(recursive=True)):
                    with suppress(psutil.Error, OSError):
                        cpu += sum(process.cpu_times()[:4])
                        role = _role(process) if name == "lakmus" else name
                        self.peaks[role] = max(self.peaks.get(role, 0), _peak_megabytes(process))
        return cpu


def _role(process: psutil.Process) -> str:
    words = " ".join(process.cmdline())
    roles = {"gunicorn": "web", " beat": "scheduler", " worker": "worker"}
    return next((role for word, role in roles.items() if word in words), "supervisor")


def _peak_megabytes(process: psutil.Process) -> float:
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) / _MEGABYTE if found else 0
