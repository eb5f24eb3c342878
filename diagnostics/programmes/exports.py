"""A programme's tables, for xlsx and CSV."""

from collections.abc import Callable, Iterable, Iterator
from math import isnan
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Column,
    Table,
    amount,
    moment,
    number,
    percent,
    ratio,
    text,
    whole,
)
from diagnostics.methods.programmes.record import Record
from diagnostics.programmes import wording
from diagnostics.programmes.changes_since_freeze import Change
from diagnostics.programmes.explanation import Explanation
from diagnostics.programmes.firms import Firm, firms_in
from diagnostics.programmes.models import Programme
from diagnostics.programmes.summary import Summary


def _about(record: Record) -> tuple[str, str]:
    return record.terms.period, record.terms.name


def _identity(record: Record) -> Iterator[Column]:
    yield text(_("INN or other identifier"), "company")
    yield text(_("Company"), "name")
    yield text(_("Industry"), "industry")
    yield text(_("Region"), "region_title")
    if record.terms.budget is not None:
        yield amount(_("Requested, roubles"), "requested")
    yield text(_("Outcome"), "outcome_title")
    if record.overrides:
        yield text(_("Reason for the override"), lambda f: f.override.reason if f.override else "")


def _picker(column: Any) -> Callable[[Firm], float]:
    cells = column.tolist()
    return lambda firm: cells[firm.row]


def ranking_table(record: Record, rows: pd.DataFrame) -> Table:
    columns = [
        whole(_("Rank"), "rank"),
        *_identity(record),
        ratio(_("Score, out of 100"), "score"),
        ratio(_("Gap to the cut-off"), "gap"),
        whole(_("Best rank"), "best_rank"),
        whole(_("Worst rank"), "worst_rank"),
        percent(_("Runs above the line"), "share_selected"),
        whole(_("Unknown criteria"), "unknown"),
    ]
    for key, scaled in record.decision.scaled.items():
        title = wording.subject_title(record.subjects[str(key)])
        columns.append(ratio(title, _picker(record.cells(str(key)))))
        columns.append(ratio(_("%s, scaled") % title, _picker(scaled)))
    return Table(_("Ranking"), firms_in(record, rows), columns, _about(record))


def excluded_table(record: Record, rows: pd.DataFrame) -> Table:
    columns = [*_identity(record), text(_("What it does not meet"), lambda f: "; ".join(f.reasons))]
    return Table(_("Not eligible"), firms_in(record, rows), columns, _about(record))


def industries_table(summary: Summary) -> Table:
    columns = [
        text(_("Industry"), "title"),
        whole(_("Candidates"), "candidates"),
        whole(_("Eligible"), "eligible"),
        whole(_("Selected companies"), "selected"),
        *([] if summary.terms.budget is None else [amount(_("Granted, roubles"), "spent")]),
        *([amount(_("Quota"), "quota")] if summary.terms.quotas else []),
    ]
    return Table(_("By industry"), summary.industries, columns, _about(summary.review.record))


def criteria_table(why: Explanation) -> Table:
    columns = [
        text(_("Criterion"), "title"),
        percent(_("Weight"), "of.share"),
        number(_("Value"), "of.value"),
        text(_("Why it is unknown"), lambda part: part.shown.text if isnan(part.of.value) else ""),
        number(_("Worse fence"), "of.worst"),
        number(_("Better fence"), "of.best"),
        ratio(_("Scaled"), "of.scaled"),
        ratio(_("Points lost"), "of.lost"),
        number(_("Level with the cut-off at"), "of.at_cut_off"),
    ]
    return Table(_("Criteria"), why.parts, columns, (why.firm.company, *_about(why.review.record)))


def changes_table(record: Record, changes: Iterable[Change]) -> Table:
    columns = [
        text(_("INN or other identifier"), "firm.company"),
        text(_("Company"), "firm.name"),
        whole(_("Rank as frozen"), lambda change: change.then and change.then.rank),
        text(_("As frozen"), lambda change: change.then and change.then.outcome_title),
        whole(_("Rank on today's data"), lambda change: change.now and change.now.rank),
        text(_("On today's data"), lambda change: change.now and change.now.outcome_title),
        text(_("What changed"), lambda change: "; ".join(change.causes)),
    ]
    return Table(_("Changes since"), changes, columns, _about(record))


def programmes_table(programmes: Iterable[Programme]) -> Table:
    columns = [
        text(_("Programme"), "terms.name"),
        text(_("Period"), "terms.period"),
        whole(_("Places"), "terms.places"),
        amount(_("Budget, roubles"), "terms.budget"),
        moment(_("Frozen on"), "frozen_at"),
        text(_("Digest"), "digest"),
    ]
    return Table(_("Programmes"), programmes, columns)
