"""The facts that a programme is decided on, and who is eligible by them."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, map_distinct, name_flags
from diagnostics.methods.crisis.checks import Check
from diagnostics.methods.peers.groups import split_key
from diagnostics.methods.programmes.terms import Comparison, Requirement, Terms


class Bar(StrEnum):
    """What keeps a company out, apart from the eligibility rules."""

    UNKNOWN_COMPANY = "unknown_company"
    NO_FILING = "no_filing"
    OTHER_INDUSTRY = "other_industry"
    OTHER_REGION = "other_region"
    NO_TAG = "no_tag"
    NOT_MONITORED = "not_monitored"
    NO_REQUEST = "no_request"
    OVERSIZED_REQUEST = "oversized_request"


@dataclass(frozen=True)
class Candidates:
    """Two frames with a row for each company, in the order of their identifiers.

    `firms` has `company`, `company_id`, `name`, `industry`, `group` (the edition and division),
    `region`, `filing_id`, `doubts`, `requested` (roubles) and `bar`.
    `values` has a column for each figure that the rules read. NaN, or "" for a status, is unknown.
    """

    firms: pd.DataFrame
    values: pd.DataFrame

    def __len__(self) -> int:
        return len(self.firms)

    def numbers(self, key: str) -> Floats:
        return self.values[key].to_numpy(dtype=float)

    @property
    def divisions(self) -> pd.Series:
        return map_distinct(self.firms["group"], lambda key: split_key(key)[1])


def meets(requirement: Requirement, values: pd.Series) -> Flags:
    """Return whether each value meets the requirement. An unknown value never does."""
    if isinstance(requirement.value, tuple):
        return values.isin(requirement.value).to_numpy()
    comparison = requirement.comparison
    inclusive = comparison in (Comparison.AT_LEAST, Comparison.AT_MOST)
    is_ceiling = comparison in (Comparison.AT_MOST, Comparison.BELOW)
    check = Check(requirement.indicator, requirement.value, inclusive, is_ceiling)
    return check.passes(values.to_numpy(dtype=float))


def exclusions(terms: Terms, candidates: Candidates) -> np.ndarray:
    """Return each company's bar, or the numbers of all the rules that it fails, or "" if none."""
    failed = {
        str(number): ~meets(rule, candidates.values[rule.indicator])
        for number, rule in enumerate(terms.eligibility, start=1)
    }
    if terms.budget is not None:
        requested = candidates.firms["requested"].to_numpy()
        quotas = map_distinct(candidates.divisions, terms.quota_of).to_numpy(dtype=float)
        failed[Bar.NO_REQUEST] = np.isnan(requested)
        # It could never be met, and would stop the list for everybody below.
        failed[Bar.OVERSIZED_REQUEST] = requested > np.fmin(quotas, terms.budget)
    bars = candidates.firms["bar"].to_numpy(dtype=object)
    return np.where(bars != "", bars, name_flags(failed) if failed else "")
