"""Exported tables of imports, and of what each stored, skipped and warned of."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Table, moment, text, whole
from companies.filings.exports.companies import company_columns
from companies.filings.models import Filing, Import, ImportNote
from companies.statements.notices import Level


def _status(upload: Import) -> str:
    if upload.undone_at:
        return _("Undone")
    return _("Awaits you") if upload.awaits_user else str(upload.progress.status.label)


def imports_table(uploads: QuerySet[Import]) -> Table:
    def count(header: str, name: str) -> Column:
        return whole(header, lambda upload: getattr(upload, name) if upload.stored_at else None)

    columns = [
        text(_("File"), str),
        moment(_("Date"), "created_at"),
        text(_("Author"), "sender"),
        text(_("Status"), _status),
        count(_("Added"), "added"),
        count(_("Changed"), "changed"),
        count(_("Skipped"), "skipped"),
        text(_("Remark"), lambda upload: "" if upload.stored_at else _("nothing stored")),
    ]
    return Table(_("Imports"), uploads, columns)


def notes_table(upload: Import, notes: QuerySet[ImportNote], title: str) -> Table:
    kinds = {Level.SKIPPED: _("Skipped"), Level.WARNING: _("Warning"), Level.INFO: _("Remark")}
    columns = [
        text(_("Kind"), lambda note: kinds[note.level]),
        text(_("File"), lambda note: note.file or upload.file_name),
        text(_("Sheet"), "sheet"),
        whole(_("Row"), "row"),
        text(_("Column"), "column"),
        text(_("Company"), "company"),
        text(_("Period"), "period"),
        text(_("Reason"), "message"),
    ]
    return Table(title, notes, columns, [upload.pk, upload.file_name])


def tab_table(upload: Import, title: str, rows: QuerySet) -> Table:
    """Return the table for the open tab of an import's report."""
    if rows.model is not Filing:
        return notes_table(upload, rows, title)
    columns = [
        *company_columns("company."),
        text(_("Period"), "period.code"),
        whole(_("Revision"), "revision"),
        whole(_("Row"), lambda filing: filing.row or None),
        text(_("Remark"), lambda filing: _("comparative") if filing.comparative_of else ""),
    ]
    return Table(title, rows, columns, [upload.pk, upload.file_name])
