"""Describes the tables of the crisis test."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from companies.common.tables.description import (
    Table,
    ratio,
    text,
    whole,
)
from companies.common.ui import formats
from companies.common.ui.inline import Badge, Cell, Link, Muted, Remark, Strong
from companies.statements.periods import period_code
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.crisis.episodes import Episode
from diagnostics.sections.columns import (
    figure,
    indicator_columns,
    titled,
)
from diagnostics.sections.crisis.checks import CheckCard, check_cards
from diagnostics.sections.phrases import status_badge

_TONES = {"passed": "normal", "failed": "crisis", "unknown": "unknown"}


def checks(dossier: Dossier) -> Table:
    catalogue = dossier.methodology.catalogue
    thresholds = {check.indicator: check.threshold for check in dossier.methodology.crisis.checks}

    def outcome(card: CheckCard) -> Cell:
        return Badge(str(labels.CHECK_OUTCOMES[card.outcome]), _TONES[card.outcome])

    columns = [
        *indicator_columns(catalogue, width=52),
        text(_("Passes when"), "comparison").unshown(),
        ratio(_("Threshold"), lambda card: figure(card.key, thresholds[card.key], catalogue)).shown(
            lambda card: Muted(f"{card.comparison} {card.threshold}")
        ),
        titled(_("Result"), "outcome", labels.CHECK_OUTCOMES).shown(
            outcome, header="", width=28, is_right=True
        ),
    ]
    return Table(_("Crisis test"), check_cards(dossier), columns)


def episodes(dossier: Dossier, chosen: Sequence[Episode] | None = None) -> Table:
    """List the `chosen` episodes, or else all, the latest first."""

    def start(episode: Episode) -> Cell:
        query = {"period": period_code(episode.first)}
        return Link(formats.period(episode.first), "company", [dossier.company.pk], query)

    columns = [
        titled(_("Episode"), "status", labels.STATUSES).shown(
            lambda episode: status_badge(episode.status), width=26
        ),
        text(_("Start"), lambda episode: period_code(episode.first)).shown(start, width=24),
        whole(_("Filings"), "filings").shown(
            _length, header=_("Length"), width=24, is_right=False, is_minor=True
        ),
        whole(_("Months"), "months").unshown(),
        text(_("Worst period"), lambda episode: period_code(episode.worst_period)).shown(
            _depth, header=_("Depth")
        ),
        whole(_("Checks passed"), "worst_passed").unshown(),
        whole(_("Checks made"), "worst_assessed").unshown(),
        text(_("Recovery"), lambda e: e.recovery and period_code(e.recovery)).shown(
            _recovery, width=38
        ),
        text(_("Remark"), _why_no_recovery).unshown(),
    ]
    return Table(_("Episodes"), (dossier.episodes if chosen is None else chosen)[::-1], columns)


def _length(episode: Episode) -> Cell:
    filings = ngettext("%(count)s filing", "%(count)s filings", episode.filings)
    months = ngettext("%(count)s month", "%(count)s months", episode.months)
    lasted = months % {"count": episode.months} if episode.months else ""
    return filings % {"count": episode.filings}, Remark(lasted)


def _depth(episode: Episode) -> Cell:
    counts = {"passed": episode.worst_passed, "assessed": episode.worst_assessed}
    passing = _("%(passed)s of %(assessed)s checks pass") % counts
    return passing, Remark(formats.period(episode.worst_period))


def _recovery(episode: Episode) -> Cell:
    if episode.recovery:
        return formats.period(episode.recovery)
    return (Strong if episode.is_ongoing else Muted)(_why_no_recovery(episode))


def _why_no_recovery(episode: Episode) -> str:
    if episode.recovery:
        return ""
    return _("not yet") if episode.is_ongoing else _("unknown: a gap in the data")
