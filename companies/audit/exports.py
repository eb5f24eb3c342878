"""The log as a table, with a row for each value that changed."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from companies.audit.models import AuditEntry
from companies.audit.subjects import Difference
from companies.audit.wording import actor_title, worded_changes
from companies.common.tables.description import Table, moment, streamed, text, whole

_NO_DIFFERENCE = Difference("", "", "")


class _Row(NamedTuple):
    entry: AuditEntry
    verb: str
    title: str = ""
    name: str = ""
    difference: Difference = _NO_DIFFERENCE


def _rows(entry: AuditEntry) -> Iterator[_Row]:
    if entry.is_export:
        yield _Row(entry, pgettext("audit log", "downloaded"), _("File"), entry.file_name)
    elif not entry.changes:
        yield _Row(entry, _("Another action"))
    for change in worded_changes(entry):
        for difference in change.differences or [_NO_DIFFERENCE]:
            yield _Row(entry, change.verb, change.title, change.name, difference)
    if entry.unlisted:
        yield _Row(
            entry, _("Further rows, too many to list: %(count)s") % {"count": entry.unlisted}
        )


def log_table(entries: QuerySet[AuditEntry]) -> Table:
    columns = [
        whole(pgettext("audit log", "Entry"), "entry.pk"),
        moment(_("Date"), "entry.at"),
        text(_("Who"), lambda row: actor_title(row.entry)),
        text(_("Through"), lambda row: row.entry.get_actor_kind_display()),
        text(_("Action"), "verb"),
        text(_("What"), "title"),
        text(_("Name"), "name"),
        text(pgettext("audit log", "Field"), "difference.title"),
        text(pgettext("audit log", "Before"), "difference.before"),
        text(pgettext("audit log", "After"), "difference.after"),
        text(pgettext("audit log", "Request"), "entry.request"),
    ]
    rows = (row for entry in streamed(entries) for row in _rows(entry))
    return Table(_("Audit log"), rows, columns)
