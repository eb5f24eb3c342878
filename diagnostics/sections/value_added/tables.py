"""Describes the tables of the value-added rating."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from companies.common.tables.description import Table, joined, ratio, text, whole
from companies.common.ui import formats
from companies.common.ui.inline import Cell, Link, Muted, Remark, Strong, Swatch
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier, FilingResults
from diagnostics.sections.columns import figure, indicator_columns, traced
from diagnostics.sections.value_added.rating import Term, ValueAdded


def terms(dossier: Dossier) -> Table | None:
    method, catalogue = dossier.shared(ValueAdded), dossier.methodology.catalogue
    norms = method.parameters.norms if method.parameters else None
    if norms is None:
        return None

    def value(term: Term) -> Cell:
        return traced(dossier, term.key, term.shown), Remark(_counted_as(term))

    columns = [
        *indicator_columns(catalogue, value),
        ratio(_("Norm"), lambda term: figure(term.key, norms.values[term.key], catalogue)).shown(
            lambda term: term.norm
        ),
        ratio(_("Value / norm"), "multiple").shown(_multiple),
        text(
            _("Remark"), lambda term: _("left out") if term.multiple is None else _counted_as(term)
        ).unshown(),
    ]
    return Table(_("Value-added rating"), method.terms(), columns)


def _counted_as(term: Term) -> str:
    return term.counted_as and _("counted as %(value)s") % {"value": term.counted_as}


def _multiple(term: Term) -> Cell:
    if term.multiple is None:
        return Muted(_("left out"))
    return Strong(formats.number(term.multiple, 2))


def years(dossier: Dossier) -> Table:
    def year(rating: FilingResults) -> Cell:
        query = {"period": rating.period}
        return Link(rating.period[:4], "company-value-added", [dossier.company.pk], query)

    def reason(rating: FilingResults) -> str:
        unrated = not rating.value_added_level and _("not rated")
        return joined(unrated, not rating.value_added_own_level and _("too early"))

    columns = [
        whole(_("Year"), lambda rating: int(rating.period[:4])).shown(year, is_right=False),
        ratio(_("Value-added rating"), "value_added_yearly").shown(header=_("Rating")),
        whole(_("Level in the group"), "value_added_level").shown(
            lambda r: _level(r.value_added_level, _("not rated")), header=_("In the group")
        ),
        whole(_("Level against its own past"), "value_added_own_level").shown(
            lambda r: _level(r.value_added_own_level, _("too early")), header=_("Against its past")
        ),
        text(_("Reason"), reason).unshown(),
    ]
    return Table(_("Value-added rating, year by year"), dossier.shared(ValueAdded).years(), columns)


def _level(level: int | None, why_none: str) -> Cell:
    if not level:
        return Remark(why_none)
    return Swatch(str(level), f"level-{level}", capfirst(str(labels.LEVELS[level])))
