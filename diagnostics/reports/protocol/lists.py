"""The protocol's lists of companies. The list of those selected is never cut short."""

from collections.abc import Iterator

import pandas as pd
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from companies.common.pdf.document import (
    Block,
    Column,
    Figure,
    Heading,
    Note,
    Paragraph,
    Table,
    Together,
    figures,
)
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Remark, Text
from diagnostics.methods.programmes.decision import Outcome
from diagnostics.programmes import wording
from diagnostics.programmes.firms import Firm, firms_in
from diagnostics.programmes.summary import Summary
from diagnostics.sections.phrases import left_out

# Every applicant is owed a line. Where all companies were candidates, the nearest are enough.
_MOST_APPLICANTS, _MOST_OTHERS = 2000, 100


def selected(summary: Summary) -> Iterator[Block]:
    yield Heading(_("The companies selected"))
    if summary.review.selected.empty:
        yield Paragraph(_("Nobody is selected."))
    else:
        yield _standings(summary, summary.review.selected)


def overrides(summary: Summary) -> Iterator[Block]:
    review = summary.review
    named = review.table["company"].isin([each.company for each in review.record.overrides])
    rows = [
        (_named(firm), firm.outcome_title, (decision.reason, Remark(f"{decision.author}, {day}")))
        for firm in firms_in(review.record, review.table[named])
        if (decision := firm.override)
        and (day := date_format(timezone.localtime(decision.made_at), "j E Y"))
    ]
    if rows:
        yield Heading(_("Overrides"))
        columns = [
            Column(_("Company"), 58),
            Column(_("Decision"), 34),
            Column(_("Reason for the override")),
        ]
        yield Table(columns, rows)


def stability(summary: Summary) -> Iterator[Block]:
    if chart := summary.stability_chart:
        figure = Figure(chart, _("Runs above the line, by rank"))
        yield Together(
            [Heading(_("How firm the line is")), figure, Note(summary.about_close_calls)]
        )


def not_selected(summary: Summary) -> Iterator[Block]:
    ranked = summary.review.ranked
    others = ranked[~ranked["selected"]]
    if len(others):
        shown = others.iloc[: _most(summary)]
        yield Heading(_("Eligible, but not selected"))
        yield _standings(summary, shown)
        yield from left_out(len(shown), len(others))


def not_eligible(summary: Summary) -> Iterator[Block]:
    review = summary.review
    if review.excluded.empty:
        return
    yield Heading(_("Not eligible"))
    if not review.record.from_list and len(review.excluded) > _MOST_OTHERS:
        text = _("Companies that are not eligible: %s. The record has the reasons for each.")
        yield Paragraph(text % formats.number(len(review.excluded)))
        return
    firms = firms_in(review.record, review.excluded.iloc[: _most(summary)])
    rows = [(_named(firm), "; ".join(firm.reasons)) for firm in firms]
    yield Table([Column(_("Company"), 72), Column(_("What it does not meet"))], rows, is_dense=True)
    yield from left_out(len(rows), len(review.excluded))


def by_industry(summary: Summary) -> Iterator[Block]:
    terms, lines = summary.terms, [line for line in summary.industries if line.selected]
    if not lines:
        return
    columns = [
        Column(_("Industry")),
        figures(_("Eligible"), 20),
        figures(_("Selected companies"), 24),
    ]
    rows = [
        [line.title, formats.number(line.eligible), formats.number(line.selected)] for line in lines
    ]
    if terms.budget is not None:
        columns.append(figures(_("Granted"), 32))
        for row, line in zip(rows, lines, strict=True):
            row.append(wording.roubles(line.spent))
    if terms.quotas:
        columns.append(figures(_("Quota"), 32))
        for row, line in zip(rows, lines, strict=True):
            row.append(wording.fund_text(terms, line.quota) if line.quota else _("no limit"))
    yield Heading(_("The selected, by industry"))
    yield Table(columns, rows)


def _most(summary: Summary) -> int:
    return _MOST_APPLICANTS if summary.review.record.from_list else _MOST_OTHERS


def _named(firm: Firm, *remarks: str) -> Text:
    facts = (firm.company if firm.name else "", firm.industry, *remarks)
    return str(firm), Remark(" · ".join(filter(None, facts)))


def _standings(summary: Summary, table: pd.DataFrame) -> Table:
    has_budget = summary.terms.budget is not None
    columns = [
        figures(_("Rank"), 13),
        Column(_("Company")),
        *([figures(_("Requested"), 28)] if has_budget else []),
        figures(pgettext("programme", "Score"), 14),
        figures(_("Gap to the cut-off"), 22),
        figures(_("Range of ranks"), 20),
        figures(_("Runs above the line"), 21),
    ]
    rows = [_standing(firm, has_budget) for firm in firms_in(summary.review.record, table)]
    return Table(columns, rows)


def _standing(firm: Firm, has_budget: bool) -> list[Text]:
    is_plain = firm.outcome in (Outcome.SELECTED, Outcome.BELOW_LINE)
    remarks = {
        firm.outcome_title.lower(): not is_plain,
        wording.OUTCOMES[Outcome.EXCLUDED].lower(): firm.rank is None,
        _("tie"): firm.tied,
        pgettext("decision", "close"): firm.close_call and not firm.tied,
        _("outlier"): firm.far_out,
        _("data in doubt"): bool(firm.doubts),
        _("unknown criteria: %(count)s") % {"count": firm.unknown}: firm.unknown > 0,
    }
    nothing = Muted("–")
    return [
        nothing if firm.rank is None else formats.number(firm.rank),
        _named(firm, *(text for text, applies in remarks.items() if applies)),
        *([wording.roubles(firm.requested or 0)] if has_budget else []),
        nothing if firm.score is None else wording.points(firm.score),
        nothing if firm.gap is None else wording.gap_text(firm.gap),
        firm.rank_range or nothing,
        nothing if firm.share_selected is None else wording.share_text(firm.share_selected),
    ]
