"""Episodes: a company's unbroken runs of flagged filings."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from diagnostics.methods.crisis.checks import FLAGGED, Status


@dataclass(frozen=True)
class Episode:
    """An unbroken run of flagged filings, and the `status` that it reached.

    Its depth is its worst filing, the earliest of equals. One with no `recovery` either
    `is_ongoing`, or was broken by a gap and is followed by another.
    """

    first: int
    last: int
    filings: int
    status: Status
    worst_period: int
    worst_passed: int
    worst_assessed: int
    recovery: int | None
    is_ongoing: bool

    @property
    def months(self) -> int:
        """Count the months from the first filing to the recovery, or else to the last filing."""
        return 3 * ((self.recovery or self.last) - self.first)


def episodes_of(crisis: pd.DataFrame, periods: list[int]) -> list[Episode]:
    """List the episodes in one company's crisis test, the earliest first."""
    filings = crisis.assign(period=periods).to_dict("records")
    verdicts = [f for f in filings if f["crisis_status"] != Status.UNKNOWN]
    runs: dict[int, list[dict[Any, Any]]] = {}
    for filing in verdicts:
        if filing["crisis_status"] in FLAGGED:
            runs.setdefault(int(filing["episode_start"]), []).append(filing)

    episodes = []
    for first, run in runs.items():
        worst = min(run, key=lambda filing: filing["crisis_passed"] / filing["crisis_assessed"])
        after = next((f for f in verdicts if f["period"] > run[-1]["period"]), None)
        episodes.append(
            Episode(
                first,
                run[-1]["period"],
                len(run),
                Status(run[-1]["crisis_status"]),
                worst["period"],
                worst["crisis_passed"],
                worst["crisis_assessed"],
                after["period"] if after and after["crisis_status"] == Status.NORMAL else None,
                after is None,
            )
        )
    return episodes
