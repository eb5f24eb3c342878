"""Exported tables of what each revision of a filing changed."""

from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from companies.common.tables.description import Table, Tables, amount, joined, text
from companies.filings.models import Company, Filing


def revision_tables(
    company: Company, period: str, revisions: list[tuple[Filing, Any, list[Any]]]
) -> Tables:
    """Return a table of differences for each revision, keyed by its filing's id."""
    return {
        str(filing.pk): partial(_differences, [company.identifier, period], filing, before, lines)
        for filing, before, lines in revisions
        if lines
    }


def _differences(about: list[str], filing: Filing, before: Filing, lines: list[Any]) -> Table:
    old, new = (_("Revision %(number)s") % {"number": each.revision} for each in (before, filing))
    if filing.comparative_of:
        old, new = _("In force"), _("comparative").capitalize()
    columns = [
        text(_("Line"), "number"),
        text(_("Indicator"), "title"),
        amount(joined(old, _("in thousands")), "old"),
        amount(joined(new, _("in thousands")), "new"),
        amount(_("Difference"), lambda line: line.new - line.old),
    ]
    return Table(new, lines, columns, about)
