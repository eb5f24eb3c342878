"""A group's companies in the order of one measure, and how they moved in a year."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from companies.filings.models.companies import matching
from companies.statements.periods import QUARTERS_IN_YEAR, period_code, period_from_code
from diagnostics.labels import REASONS
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.contract import Measure
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.methods.numerics import competition_ranks, fences, quantiles
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.storage import load_table, ratings_in_order
from diagnostics.sections.contract import Section
from diagnostics.sections.registry import SECTIONS
from diagnostics.wording import Shown, format_value

_SORTS = ("rank", "name", "movement", "crisis_passed", "revenue")


@dataclass(frozen=True)
class Standing:
    rating: Rating
    shown: Shown
    rank: int | None
    rank_year_ago: int | None
    movement: int | None
    risk_class: int | None
    zone: str


class Standings:
    def __init__(self, fit: GroupFit, measure: Measure) -> None:
        self.fit, self.measure = fit, measure
        self.is_block = measure.key in BLOCK_COLUMNS
        self.table = self._ranked(fit.period, "crisis_passed", "revenue")
        earlier = self._ranked(period_code(period_from_code(fit.period) - QUARTERS_IN_YEAR))["rank"]
        if self.is_block and fit.fitted.lent_peers:
            self.table["rank"] = np.nan
        self.ranked_year_ago = int(earlier.count())
        self.table["rank_year_ago"] = earlier
        self.table["movement"] = self.table["rank_year_ago"] - self.table["rank"]

    def _ranked(self, period: str, *more: str) -> pd.DataFrame:
        table = load_table(self.fit.group, period, [self.measure.column, *more])
        values = table.pop(self.measure.column).to_numpy()
        merit = values if self.measure.lower_is_better else -values
        return table.assign(value=values, rank=competition_ranks(merit))

    @cached_property
    def _explained_by(self) -> Section | None:
        """Return the section of the measure's method, unless the measure is a formula."""
        found = next((s for s in SECTIONS if self.measure in s.method.measures), None)
        return None if found is None or self.measure.key in found.method.formulas else found

    @property
    def explained_on(self) -> str:
        """Return the route of the company page that explains the measure, unless a formula does."""
        if self._explained_by is None:
            return ""
        return self._explained_by.tab.route if self._explained_by.tab else "company"

    @property
    def section(self) -> str:
        """Return the anchor in the company's overview that explains this measure, or ""."""
        part = self._explained_by and self._explained_by.part
        return part.anchor if part else ""

    def order(self, query: str, sort: str) -> tuple[list[int], str]:
        """Return the ids of the companies that match, sorted, and the sort that was applied."""
        sort = sort if sort.removeprefix("-") in _SORTS else _SORTS[0]
        column, table = sort.removeprefix("-"), self.table
        if query or column == "name":
            found = self.fit.group.ratings.filter(
                matching(query, "company__"), period=self.fit.period
            )
            ids = list(found.order_by("company__search_text").values_list("company", flat=True))
            table = table.reindex(ids).assign(name=range(len(ids)))
        ordered = table.sort_values(column, ascending=sort == column, kind="stable")
        return ordered.index.tolist(), sort

    def rows(self, company_ids: list[int]) -> list[Standing]:
        ratings = ratings_in_order(self.fit, [pk for pk in company_ids if pk in self.table.index])
        present = [rating.company_id for rating in ratings]
        figures = self.table.loc[present, ["value", "rank", "rank_year_ago", "movement"]]
        return [self._row(r, *row) for r, row in zip(ratings, figures.to_numpy(), strict=True)]

    def _row(self, rating: Rating, value: float, *ranks: float) -> Standing:
        key, text = self.measure.key, format_value(self.measure, value)
        if isnan(value) and self.measure.reason:
            reason = getattr(rating, self.measure.reason)
            text = str(REASONS.get(reason, REASONS["too_few_indicators"]))
        rank, rank_year_ago, movement = (None if isnan(each) else int(each) for each in ranks)
        risk_class = getattr(rating, BLOCK_COLUMNS[key].risk_class) if self.is_block else None
        zone = getattr(rating, f"{key}_zone") if key in SCORES else ""
        return Standing(rating, Shown(text, value), rank, rank_year_ago, movement, risk_class, zone)

    def quartiles(self) -> list[str]:
        known = self.table["value"].dropna().to_numpy()
        found = quantiles(known, 0.25, 0.5, 0.75).tolist() if len(known) else []
        return [format_value(self.measure, value) for value in found]

    def histogram(self) -> Chart | None:
        """Chart the distribution, with outliers in the end bars so they do not squeeze the rest."""
        values = self.table["value"].dropna().to_numpy()
        on_scale = values[np.isfinite(values)]
        if len(on_scale) < 5:
            return None
        low, high = np.clip(fences(values), on_scale.min(), on_scale.max())
        if np.isclose(low, high, rtol=1e-9, atol=1e-12):
            return None
        counts, edges = np.histogram(values.clip(low, high), min(20, int(len(values) ** 0.5) + 3))
        ends = [
            format_value(self.measure, end) for end in (values.min(), *edges[1:-1], values.max())
        ]
        hover = [
            f"{a} … {b}: {formats.number(n)}"
            for a, b, n in zip(ends, ends[1:], counts, strict=False)
        ]
        ticks = {"tickformat": ".1~%" if self.measure.scale is Scale.PERCENT else ",~g"}
        return Chart(
            _("How the companies are distributed"),
            [charts.bars(((edges[:-1] + edges[1:]) / 2).tolist(), counts, hover)],
            {"bargap": 0.08, "xaxis": ticks | {"showgrid": False}, "yaxis": {"nticks": 4}},
        )
