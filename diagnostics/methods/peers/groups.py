"""Assigns filings to peer groups, and lists the rows of each ranking."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import map_distinct
from companies.statements.industries import NO_EDITION, division_of, is_code
from companies.statements.periods import QUARTERS_IN_YEAR
from diagnostics.methods.indicators.bases import Timeline

NO_GROUP = ""
PICKED = "picked-"
MAX_GROUP_NAME = 60
# How many characters of a code, with its dots, hold that many digits.
GROUPING_DIGITS = {2: 2, 3: 4, 4: 5, 6: 8}
STAND_IN_QUARTERS = QUARTERS_IN_YEAR


@dataclass(frozen=True)
class PickedGroup:
    name: str
    companies: tuple[str, ...]


@dataclass(frozen=True)
class Grouping:
    """The rule for peer groups: by the first `digits` of the code, unless picked by hand."""

    digits: int = 2
    picked: tuple[PickedGroup, ...] = ()


def split_key(key: str) -> tuple[int, str]:
    """Split a group's key into the edition, and the code or the name."""
    edition, _dash, rest = key.partition("-")
    return int(edition) if edition.isdigit() else NO_EDITION, rest


def industry_code(key: str) -> str:
    """Return the code that a group goes by, or "" if it was picked or goes by a word."""
    division = split_key(key)[1]
    return division if is_code(division) and not key.startswith(PICKED) else ""


def group_keys(filings: pd.DataFrame, grouping: Grouping) -> np.ndarray:
    """Return each filing's group key, such as "1-27".

    The edition keeps metallurgy apart from the later electrical equipment.
    """

    def head(industry: str) -> str:
        length = GROUPING_DIGITS[grouping.digits]
        return industry[:length].rstrip(".") if is_code(industry) else division_of(industry)

    heads = map_distinct(filings["industry"], head).astype("str")
    keys = (filings["edition"].astype("str") + "-" + heads).where(heads != "", NO_GROUP)
    if grouping.picked:
        picked = {company: PICKED + g.name for g in grouping.picked for company in g.companies}
        keys = keys.mask(filings["company"].isin(picked), filings["company"].map(picked))
    return keys.to_numpy(dtype=object)


def ranking_places(
    filings: pd.DataFrame, groups: np.ndarray, time: Timeline, others: pd.DataFrame | None = None
) -> pd.DataFrame:
    """List the rows of every ranking: the `filing` (by position), its `group` and `period`.

    A company marked as a peer also stands in, with its latest filing of the past twelve months, at
    each period for which another of its group has filed. `others` has the `group` and `period` of
    filings that are not at hand.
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
    stand_ins = later.merge(pd.concat([filed, others])[["group", "period"]].drop_duplicates())
    everyone = pd.concat([filed.assign(stands_in=False), stand_ins.assign(stands_in=True)])
    return everyone.sort_values(["filing", "period"], ignore_index=True)
