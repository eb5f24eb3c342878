"""The totals and warnings that a committee should see before it signs a result."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from diagnostics.methods.programmes.allocation import Fund
from diagnostics.methods.programmes.decision import WINNING, Outcome, overridden
from diagnostics.methods.programmes.record import Record
from diagnostics.methods.programmes.scoring import EVERYBODY, MIN_FOR_OWN_FENCES
from diagnostics.methods.programmes.terms import OTHER_INDUSTRIES, Override, Scaling

# A decision is close if at least this share of the runs goes the other way.
CLOSE_CALL = 0.05
# This many times the distance between the fences, past the better one, is hardly a real figure.
FAR_OUT = 10


@dataclass(frozen=True)
class Review:
    record: Record

    @cached_property
    def table(self) -> pd.DataFrame:
        """Return every candidate, in ranking order with the excluded last, indexed by its row."""
        record = self.record
        table = record.candidates.firms.join(record.decision.standings)
        table["division"] = record.candidates.divisions
        table["selected"] = table["outcome"].isin(WINNING)
        table["gap"] = table["score"] - table["cut_off"]
        table["unknown"] = self._criteria.isna().sum(axis=1)
        table["far_out"] = self.far_out & table["rank"].notna()
        agreeing = table["share_selected"].where(table["selected"], 1 - table["share_selected"])
        table["close_call"] = agreeing.round(6) <= 1 - CLOSE_CALL
        table["tied"] = table["tied"] == 1
        return table.sort_values("position", kind="stable")

    @cached_property
    def ranked(self) -> pd.DataFrame:
        return self.table[self.table["rank"].notna()]

    @cached_property
    def excluded(self) -> pd.DataFrame:
        return self.table[self.table["rank"].isna()]

    @cached_property
    def selected(self) -> pd.DataFrame:
        return self.table[self.table["selected"]]

    @property
    def counts(self) -> dict[str, int]:
        parts = {"candidates": self.table, "eligible": self.ranked, "excluded": self.excluded}
        return {name: len(part) for name, part in (parts | {"selected": self.selected}).items()}

    @property
    def spent(self) -> float:
        return round(float(self.selected["requested"].sum()), 2)

    @property
    def cut_off(self) -> float | None:
        """Return the lowest score that was served."""
        return float(self.ranked["score"].iloc[self.last_served - 1]) if self.last_served else None

    @cached_property
    def last_served(self) -> int:
        """Return the last position in the ranking that is selected by its score, or 0."""
        return int(np.flatnonzero(self.ranked["outcome"] == Outcome.SELECTED).max(initial=-1)) + 1

    @cached_property
    def exclusions(self) -> dict[str, int]:
        """Count the companies that each bar and each rule keeps out. One may fail several rules."""
        reasons = self.excluded["exclusion"].str.split().explode()
        return {str(reason): count for reason, count in reasons.value_counts().items()}

    @cached_property
    def collinear(self) -> list[tuple[str, str, float]]:
        """List the pairs of criteria whose scaled values go together, or against each other."""
        matrix = self.record.decision.scaled.corr(min_periods=MIN_FOR_OWN_FENCES)
        pairs = ((a, b, float(matrix[a][b])) for a, b in combinations(matrix.columns, 2))
        return [pair for pair in pairs if round(abs(pair[2]), 9) >= self.record.collinearity_limit]

    @cached_property
    def unknown_counts(self) -> dict[str, int]:
        counts = self._criteria.loc[self.ranked.index].isna().sum()
        return {str(key): int(count) for key, count in counts.items() if count}

    @property
    def constant(self) -> list[str]:
        """List the criteria that tell no two companies apart."""
        scaled = self.record.decision.scaled
        return [key for key in scaled.columns if scaled[key].count() > 1 >= scaled[key].nunique()]

    @property
    def scaled_among_everybody(self) -> int:
        """Count the companies whose industry is too small for its own fences on some criterion."""
        if self.record.terms.scaling != Scaling.INDUSTRY:
            return 0
        own = set.intersection(*(set(each) for each in self.record.decision.fences.values()))
        return int((~self.ranked["group"].isin(own - {EVERYBODY})).sum())

    @cached_property
    def far_out(self) -> pd.Series:
        """Flag the companies with full marks for a figure that is too good to take on trust."""
        record, groups = self.record, self.record.candidates.firms["group"]
        found = pd.Series(False, groups.index)
        for each in record.terms.criteria:
            fences = record.decision.fences[each.indicator]
            low, high = (
                groups.map({group: ends[at] for group, ends in fences.items()})
                .astype(float)
                .fillna(fences[EVERYBODY][at])
                for at in (0, 1)
            )
            values = record.candidates.numbers(each.indicator)
            past = low - values if each.lower_is_better else values - high
            found |= (past > FAR_OUT * (high - low)) & ((high > low) | np.isinf(past))
        return found

    @property
    def idle_overrides(self) -> list[Override]:
        """List the overrides on companies that are no longer candidates."""
        named = [each.company for each in self.record.overrides]
        present = set(self.table["company"][self.table["company"].isin(named)])
        return [each for each in self.record.overrides if each.company not in present]

    @property
    def idle_quotas(self) -> list[str]:
        """List the industries that have a quota, but no candidate."""
        present = {OTHER_INDUSTRIES, *self.table["division"].unique()}
        return [division for division in self.record.terms.quotas if division not in present]

    @property
    def is_overdrawn(self) -> bool:
        """Return whether the overrides alone take more than there is, or lack an amount to give."""
        terms, candidates = self.record.terms, self.record.candidates
        selected, refused = overridden(candidates, self.record.overrides)
        unpriced = terms.budget is not None and np.isnan(candidates.firms["requested"][selected])
        fund = Fund.of(terms, candidates).after(selected, refused)
        return fund.is_overdrawn or bool(np.any(unpriced))

    @cached_property
    def _criteria(self) -> pd.DataFrame:
        return self.record.candidates.values[list(self.record.decision.scaled.columns)]
