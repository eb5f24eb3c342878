"""The companies added up: by status, over time, and by the group's structure."""

from collections.abc import Iterator

from django.db.models import Count
from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Column,
    Fact,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Table,
    figures,
)
from companies.common.ui import charts, formats
from companies.common.ui.inline import Muted, Strong, Text
from diagnostics.labels import STATUSES
from diagnostics.methods.crisis.checks import FLAGGED
from diagnostics.portfolio.summaries import Summary, summaries
from diagnostics.reports.pack.history import PERIODS_SHOWN
from diagnostics.reports.pack.selection import Selection
from diagnostics.sections.phrases import left_out, score, sentences

_MOST_GROUPS = 25
# Most companies are normal, and must not outshine the others.
_TONES = {status: status for status in STATUSES} | {"normal": "level-6"}


def section(selection: Selection) -> Iterator[Block]:
    latest, total = selection.latest.order_by(), selection.total
    counts = dict.fromkeys(STATUSES, 0) | dict(
        latest.values_list("crisis_status").annotate(Count("pk"))
    )
    flagged = _("Monitored companies flagged at their latest filing: %(flagged)s of %(total)s.") % {
        "flagged": formats.number(sum(counts[status] for status in FLAGGED)),
        "total": formats.number(total),
    }
    yield Paragraph((Strong(flagged), " ", _reservations(selection)))
    yield Facts(
        [
            Fact(
                str(STATUSES[status]),
                formats.number(n),
                formats.percent(n / total, 0),
                _TONES[status],
            )
            for status, n in counts.items()
        ]
    )
    if len(selection.periods) > 1:
        chart = _statuses_over_time(selection)
        yield Figure(chart, Strong(chart.summary), 36)


def _reservations(selection: Selection) -> str:
    behind = selection.latest.filter(period__lt=selection.period).count()
    doubted = selection.latest.exclude(data_doubts="").count()
    earlier = _("Shown at an earlier filing, as they have none for %(period)s: %(count)s.") % {
        "period": formats.period(selection.period),
        "count": formats.number(behind),
    }
    in_doubt = _("With data in doubt: %(count)s.") % {"count": formats.number(doubted)}
    then = _("This is what was known for %(period)s.") % {
        "period": formats.period(selection.period)
    }
    is_past = selection.latest.filter(is_latest=False).exists()
    return sentences(
        then if is_past else "", earlier if behind else "", in_doubt if doubted else ""
    )


def _statuses_over_time(selection: Selection) -> charts.Chart:
    codes = selection.periods[-PERIODS_SHOWN:]
    counted = selection.history.values_list("period", "crisis_status").annotate(Count("pk"))
    counts = {(period, status): count for period, status, count in counted}
    places = list(range(len(codes)))
    series = [
        charts.bars(places, [counts.get((code, status), 0) for code in codes], [], _TONES[status])
        | {"name": str(title)}
        for status, title in STATUSES.items()
    ]
    tallest = max(sum(counts.get((code, status), 0) for status in STATUSES) for code in codes)
    layout = {
        "showlegend": True,
        "xaxis": {
            "tickvals": places,
            "ticktext": [formats.period(code) for code in codes],
            "range": [-0.6, len(codes) - 0.4],
        },
        "yaxis": {"range": [0, tallest], "nticks": min(tallest, 4)},
    }
    return charts.Chart(_("Companies that filed for each period, by status"), series, layout)


def by_structure(selection: Selection) -> Iterator[Block]:
    headings = {"division": _("By division"), "parent": _("By parent company"), "tag": _("By tag")}
    columns = [
        Column(_("Name")),
        figures(_("Companies"), 18),
        *(figures(str(STATUSES[status]), 20) for status in FLAGGED),
        figures(_("Revenue in flagged companies"), 31),
        figures(_("Highest risk score"), 21),
        figures(_("Filing overdue"), 21),
    ]
    for by, heading in headings.items():
        if found := summaries(by, selection.companies, selection.latest):
            yield Heading(heading)
            yield Table(columns, [_summary(each) for each in found[:_MOST_GROUPS]])
            yield from left_out(_MOST_GROUPS, len(found))


def _summary(summary: Summary) -> list[Text]:
    statuses, share = dict(summary.statuses), summary.flagged_share
    return [
        summary.title,
        formats.number(summary.companies),
        *(formats.number(statuses.get(status, 0)) for status in FLAGGED),
        Muted(_("unknown")) if share is None else formats.percent(share, 0),
        score(summary.worst_score),
        formats.number(summary.overdue),
    ]
