"""The main pages: against those of a small organisation, and under load during an import."""

import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, takewhile

import numpy as np

from benchmarks.site import Tenant

READERS = 20
_REQUESTS, _WARM_UPS = 100, 4


def addresses(tenant: Tenant) -> dict[str, str]:
    """The ranking opens at the largest group, and the company is the first in it."""
    company = re.findall(r"companies/\d+/", tenant.page("rankings/"))[0]
    return {"Ranking": "rankings/", "Portfolio": "", "Alerts": "alerts/", "Company": company}


def compare_pages(large: Tenant, small: Tenant) -> None:
    """All in turns, so that what the server does meanwhile falls on every page alike."""
    paths = {tenant: addresses(tenant) for tenant in (large, small)}
    turns: dict[str, list[list[float]]] = {title: [] for title in paths[large]}
    for _turn in range(_WARM_UPS + _REQUESTS):
        for title, times in turns.items():
            times.append([_milliseconds(tenant, paths[tenant][title]) for tenant in paths])
    for title, times in turns.items():
        (slow, small_slow), (usual, small_usual) = np.percentile(times[_WARM_UPS:], (95, 50), 0)
        print(
            f"{title + ' page, 95th percentile':<50}{slow:6.0f} ms /{small_slow:5.0f} ms = "
            f"{slow / small_slow:.1f}×   median{usual:5.0f} ms /{small_usual:4.0f} ms = "
            f"{usual / small_usual:.1f}×",
            flush=True,
        )


def read_during_import(tenant: Tenant, content: bytes) -> None:
    """Each reader asks for the next page as soon as it has the last."""
    paths, imported = list(addresses(tenant).values()), threading.Event()
    times: list[float] = []
    errors: list[str] = []

    def read(reader: int) -> None:
        pages = cycle(np.roll(paths, reader).tolist())
        for path in takewhile(lambda _path: not imported.is_set(), pages):
            try:
                times.append(_milliseconds(tenant, path))
            except Exception as error:
                errors.append(f"{path}: {error!r}")

    with ThreadPoolExecutor(READERS) as pool:
        pool.map(read, range(READERS))
        started = time.perf_counter()
        try:
            added = tenant.upload(content)["added"]
        finally:
            imported.set()
        seconds = time.perf_counter() - started
    usual, slow = np.percentile(times, (50, 95))
    print(
        f"{READERS} readers while {added} filings are imported, in {seconds:.0f} s: "
        f"{len(times)} pages, {len(errors)} errors, median {usual:.0f} ms, 95% {slow:.0f} ms"
    )
    if errors:
        raise SystemExit("\n".join(sorted(set(errors))))


def _milliseconds(tenant: Tenant, path: str) -> float:
    started = time.perf_counter()
    tenant.page(path)
    return 1000 * (time.perf_counter() - started)
