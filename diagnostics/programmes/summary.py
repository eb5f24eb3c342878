"""A result as a whole, in words: for the programme's pages and its protocol."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.methods.programmes.candidates import Bar
from diagnostics.methods.programmes.review import Review
from diagnostics.methods.programmes.terms import OTHER_INDUSTRIES, Terms
from diagnostics.programmes import wording
from diagnostics.programmes.firms import Firm, firms_in

_MOST_CHARTED = 60


@dataclass(frozen=True)
class IndustryLine:
    title: str
    division: str
    quota: float | None
    candidates: int
    eligible: int
    selected: int
    spent: float


@dataclass(frozen=True)
class Summary:
    review: Review

    @property
    def terms(self) -> Terms:
        return self.review.record.terms

    def title_of(self, key: str) -> str:
        return wording.subject_title(self.review.record.subjects[key])

    @property
    def fund(self) -> str:
        return wording.fund_text(self.terms)

    @property
    def close_calls(self) -> int:
        return int((self.review.table["close_call"] | self.review.table["tied"]).sum())

    @property
    def candidates_text(self) -> str:
        terms = self.terms
        start = (
            _("The applicants on the list") if self.review.record.from_list else _("All companies")
        )
        limits = [
            (_("industries: %s"), ", ".join(terms.industries)),
            (_("regions: %s"), wording.regions_text(terms.regions)),
            (_("tags: %s"), ", ".join(terms.tags)),
        ]
        parts = [start, *(template % chosen for template, chosen in limits if chosen)]
        return "; ".join(parts + [_("monitored ones only")] * terms.monitored_only)

    @property
    def quotas_text(self) -> str:
        others = _("each other industry") if len(self.terms.quotas) > 1 else _("each industry")
        return "; ".join(
            f"{others if division == OTHER_INDUSTRIES else division}: "
            + wording.fund_text(self.terms, size)
            for division, size in self.terms.quotas.items()
        )

    @property
    def facts(self) -> list[tuple[str, str]]:
        terms, requested = self.terms, round(float(self.review.table["requested"].sum()), 2)
        facts = [
            (_("Statements for"), formats.period(terms.period)),
            (_("Candidates"), self.candidates_text),
            (_("Places") if terms.budget is None else _("Budget"), self.fund),
            (_("Requested in all"), wording.roubles(requested) if requested else ""),
            (_("Quotas"), self.quotas_text),
            (_("Criteria are scaled"), str(wording.SCALINGS[terms.scaling])),
            (_("A tie goes to"), str(wording.TIE_BREAKS[terms.tie_break])),
            (_("Seed of the simulation"), str(terms.seed)),
            (_("Methodology version"), str(self.review.record.methodology_version)),
        ]
        return [(name, text) for name, text in facts if text]

    @property
    def method(self) -> list[str]:
        handing_out = (
            _("Places are given down the ranking until none is left.")
            if self.terms.budget is None
            else _("Requests are met in full, down the ranking, until one does not fit.")
        )
        if self.terms.quotas:
            handing_out += " " + _(
                "An industry drops out once its next company does not fit its quota."
            )
        return [
            _(
                "Each criterion is scaled from 0 at its worse fence to 1 at the better. The fences "
                "lie 1.5 interquartile ranges beyond the eligible companies' quartiles, but not "
                "beyond their extremes."
            ),
            _(
                "The score is 100 × (1 − √Σ w(1 − x)²), where x is a scaled value and w its "
                "weight. The best at everything has 100. For an unknown value (1 − x)² is 2, "
                "twice that of the worst, so that leaving a figure out can never pay."
            ),
            _(
                "Equal scores share a rank: 1, 1, 3. Among them the programme's rule decides, "
                "and last the lower identifier."
            ),
            handing_out + " " + _("Those selected by override are served first."),
            _(
                "The ranking is then repeated 1,000 times, with each weight varied at random by up "
                "to a quarter. This changes no outcome, and shows which ones are close."
            ),
        ]

    @property
    def criteria(self) -> list[tuple[str, str, float]]:
        """List each criterion's title, direction and share of the weight."""
        return [
            (self.title_of(each.indicator), str(wording.DIRECTIONS[each.lower_is_better]), share)
            for each, share in zip(self.terms.criteria, self.terms.shares, strict=True)
        ]

    @property
    def exclusions(self) -> list[tuple[str, str, int]]:
        """List every rule, and the bars that applied: key, text, and how many it keeps out."""
        counts, subjects = self.review.exclusions, self.review.record.subjects
        rules = [
            (str(n), wording.rule_text(rule, subjects[rule.indicator]), counts.get(str(n), 0))
            for n, rule in enumerate(self.terms.eligibility, start=1)
        ]
        return [(b, str(wording.BARS[b]), counts[b]) for b in Bar if b in counts] + [*rules]

    @cached_property
    def industries(self) -> list[IndustryLine]:
        table = self.review.table
        sums = pd.DataFrame(
            {
                "candidates": 1,
                "eligible": table["rank"].notna(),
                "selected": table["selected"],
                "spent": table["requested"].where(table["selected"], 0),
            }
        ).groupby([table["group"], table["division"]])
        return [
            IndustryLine(wording.group_title(group), division, self.terms.quota_of(division), *row)
            for (group, division), *row in sums.sum().itertuples()
        ]

    @cached_property
    def warnings(self) -> list[str]:
        return [*self._about_criteria(), *self._about_the_selected()]

    def _about_criteria(self) -> Iterator[str]:
        for first, second, correlation in self.review.collinear:
            template = (
                _("“%(a)s” and “%(b)s” go together (r = %(r)s), so one quality is counted twice.")
                if correlation > 0
                else _("“%(a)s” and “%(b)s” pull against each other (r = %(r)s).")
            )
            titles = {"a": self.title_of(first), "b": self.title_of(second)}
            yield template % (titles | {"r": formats.number(correlation, 2)})
        for key in self.review.constant:
            yield _("“%s” tells no two companies apart.") % self.title_of(key)
        for key, count in self.review.unknown_counts.items():
            template = _(
                "Companies whose “%(title)s” is unknown, and counts against them: %(count)s."
            )
            yield template % {"title": self.title_of(key), "count": formats.number(count)}
        if count := self.review.scaled_among_everybody:
            template = _(
                "Companies scaled across all candidates, their industry being too small: %s."
            )
            yield template % formats.number(count)

    def _about_the_selected(self) -> Iterator[str]:
        selected = self.review.selected
        flags = {
            _("Selected companies with an unknown criterion: %s."): selected["unknown"] > 0,
            _("Selected companies whose statements are in doubt: %s."): selected["doubts"] != "",
            _("Selected companies with a figure far beyond its fence: %s."): selected["far_out"],
            _("Companies tied at the cut-off: %s."): self.review.table["tied"],
        }
        yield from (text % formats.number(each.sum()) for text, each in flags.items() if each.any())
        for division in self.review.idle_quotas:
            yield _("The quota for “%s” does nothing: no candidate is in that industry.") % division
        for override in self.review.idle_overrides:
            yield _("The override on %s does nothing: it is not a candidate.") % override.company

    @cached_property
    def near_the_line(self) -> list[Firm]:
        """List by rank the firms that the weights decide, or else those nearest the cut-off."""
        rivals = self.review.ranked.dropna(subset=["share_selected", "gap"])
        if rivals["selected"].all():
            return []
        nearness = pd.DataFrame({"sure": (rivals["share_selected"] - 0.5).abs()})
        nearest = nearness.assign(gap=rivals["gap"].abs()).sort_values(["sure", "gap"])
        count = min(max(int((nearness["sure"] < 0.5).sum()) + 4, 12), _MOST_CHARTED)
        return list(firms_in(self.review.record, rivals[rivals.index.isin(nearest.index[:count])]))

    @property
    def about_close_calls(self) -> str:
        return _(
            "The share of 1,000 runs in which a company near the line is selected, with each "
            "weight varied by up to a quarter. A decision is close if at least one run in twenty "
            "reverses it, or if it rests on a tie."
        )

    @property
    def stability_chart(self) -> Chart | None:
        if not (firms := self.near_the_line):
            return None

        def series(title: str, colour: str, selected: bool) -> charts.Part:
            own = [(at, firm) for at, firm in enumerate(firms) if firm.selected == selected]
            shares = [firm.share_selected or 0 for _at, firm in own]
            hover = [
                charts.text(f"{firm.rank:.0f}. {str(firm)[:60]}: {wording.share_text(share)}")
                for (_at, firm), share in zip(own, shares, strict=True)
            ]
            return charts.bars([at for at, _firm in own], shares, hover, colour) | {"name": title}

        marked = list(range(0, len(firms), -(-len(firms) // 8)))
        ticks = {"tickvals": marked, "ticktext": [f"{firms[at].rank:.0f}" for at in marked]}
        return Chart(
            _("The share of runs above the line, for the companies nearest to it"),
            [
                series(_("Selected companies"), "--normal", True),
                series(_("Not selected"), "--unknown", False),
            ],
            {
                "barmode": "overlay",
                "showlegend": True,
                "xaxis": ticks | {"showgrid": False, "title": {"text": _("Rank")}},
                "yaxis": {"tickformat": ".0%", "range": [0, 1.02], "dtick": 0.5},
            },
        )
