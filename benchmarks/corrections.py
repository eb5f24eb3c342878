"""One corrected filing until its result shows, against rating everything again."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import pandas as pd

from benchmarks.measuring import Cost, Watch, report
from benchmarks.region import as_csv
from benchmarks.site import Tenant, wait_until

_RUNS = 5
# A sale that was left out: it moves the ratios behind the group's norms, and so every rating.
_SALE = [
    f"line_{code}" for code in (1230, 1200, 1600, 1370, 1300, 1700, 2110, 2100, 2200, 2300, 2400)
]
_RULE = {"indicator": "cash_ratio", "comparison": "below"}


def compare_corrections(table: pd.DataFrame, tenant: Tenant, watch: Watch) -> None:
    """In turns, so that the machine's changes of speed fall on both sides alike."""
    cases, everything, costs = dict(_cases(table)), [], defaultdict(list)
    for run in range(_RUNS):
        everything.append(watch.cost(partial(_rate_everything, tenant, run)))
        for title, filings in cases.items():
            costs[title].append(watch.cost(partial(_correct, tenant, filings.iloc[[run]])))
    for title, of_case in costs.items():
        report(f"Correction, {title}", Cost.median(of_case), Cost.median(everything))


def _rate_everything(tenant: Tenant, run: int) -> None:
    """A new alert rule does it. This one is never breached."""
    tenant.post("alert-rules/", _RULE | {"name": f"Cash {run}", "threshold": -1 - run})
    wait_until(lambda: "notice success" in tenant.page("rankings/freshness/"))


def _cases(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Half of the companies are in groups no larger than the middle one."""
    division = table["okved"].str[:2]
    sizes = division.value_counts()
    middle = sizes.index[sizes.cumsum() >= len(table) / 2][0]
    for group, code in (("middle", middle), ("largest", sizes.index[0])):
        for when, year in (("last", table["year"].max()), ("first", table["year"].min())):
            filings = table[(division == code) & (table["year"] == year)]
            yield f"{when} year, {group} group ({len(filings)})", filings


def _correct(tenant: Tenant, filing: pd.DataFrame) -> None:
    sale = filing["line_2110"] // 10 + 1
    counts = tenant.upload(as_csv(filing.assign(**{line: filing[line] + sale for line in _SALE})))
    if counts["changed"] != 1:
        raise SystemExit(f"The correction changed no filing: {counts}")
