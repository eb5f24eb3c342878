"""Who is compared with whom."""

import numpy as np
import pandas as pd

from companies.statements.frames import map_distinct
from companies.statements.industries import division_of
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.bases import Timeline

NO_GROUP = ""
STAND_IN_QUARTERS = QUARTERS_IN_YEAR


def split_key(key: str) -> tuple[int, str]:
    edition, _dash, division = key.partition("-")
    return int(edition or 0), division


def group_keys(filings: pd.DataFrame) -> np.ndarray:
    """Such as "1-27": the edition keeps metallurgy apart from the later electrical equipment."""
    divisions = map_distinct(filings["industry"], division_of).astype("str")
    keys = filings["edition"].astype("str") + "-" + divisions
    return keys.where(divisions != "", NO_GROUP).to_numpy(dtype=object)


def seats(filings: pd.DataFrame, groups: np.ndarray, time: Timeline) -> pd.DataFrame:
    """A row for each place in a ranking: the `filing` (by position), its `group` and `period`.

    A company marked as a peer also stands in, with its latest filing of the past twelve months,
    at each period for which another of its group has filed.
    """
    filed = pd.DataFrame({"filing": np.arange(len(time)), "group": groups, "period": time.periods})
    is_peer = ~filings["monitored"].to_numpy() & (groups != NO_GROUP)
    if not is_peer.any():
        return filed.assign(stands_in=False)
    next_filing = pd.Series(time.periods).groupby(time.companies).shift(-1, fill_value=1 << 30)
    later = pd.concat(
        filed[is_peer & (time.periods + lag < next_filing)].assign(period=pd.col("period") + lag)
        for lag in range(1, STAND_IN_QUARTERS + 1)
    )
    stand_ins = later.merge(filed[["group", "period"]].drop_duplicates())
    everyone = pd.concat([filed.assign(stands_in=False), stand_ins.assign(stands_in=True)])
    return everyone.sort_values(["filing", "period"], ignore_index=True)
