"""Spreads a computation over forked processes. Threads would block each other on small arrays."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
_MOST_PROCESSES = 4
_inherited: list[Callable[[Any], Any]] = []


def usable_cores() -> int:
    """Return how many processes to use. Only Linux can safely fork after numerical code has run."""
    return min(len(os.sched_getaffinity(0)), _MOST_PROCESSES) if sys.platform == "linux" else 1


@contextmanager
def forked_map(
    work: Callable[[Item], Result], items: Sequence[Item], processes: int
) -> Iterator[Iterator[Result]]:
    """Map `work` over items in forked processes while the block runs.

    They inherit data uncopied.
    """
    if processes < 2:
        yield map(work, items)
        return
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _inherit, (work,))
    try:
        yield pool.map(_do, items)
    finally:
        pool.shutdown(cancel_futures=True)


def _inherit(work: Callable[[Any], Any]) -> None:
    # Ctrl-C is the parent's to report.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    _inherited.append(work)


def _end_with_the_parent() -> None:
    """Exit when the parent does. If it is killed, a child would otherwise wait for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(item: Any) -> Any:
    return _inherited[0](item)
