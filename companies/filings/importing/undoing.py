"""Undoes an import. Its revisions stay in the history, but are no longer in force."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Subquery
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.common.db.bulk import batches
from companies.common.ui import formats
from companies.filings.audit import note_typed_undone
from companies.filings.importing.manual_entry import filing_in_force
from companies.filings.importing.storing import set_names
from companies.filings.models import Company, Filing, Import, Repetition
from companies.filings.signals import companies_changed


class CannotUndoError(Exception):
    pass


@transaction.atomic
def undo(upload: Import, by: str) -> None:
    """Withdraw an import's revisions. One that a later import made or repeated stays in force."""
    upload.organisation.lock()
    in_force = upload.filings.filter(is_current=True, is_rated=True)
    if closed := in_force.exclude(period__closed_at=None).values_list("period__code").first():
        message = _("This import cannot be undone while %(period)s is closed.")
        raise CannotUndoError(message % {"period": formats.period(closed[0])})
    undoable = Import.objects.filter(pk=upload.pk, stored_at__isnull=False, undone_at=None)
    if not undoable.update(undone_at=timezone.now(), undone_by=by):
        raise CannotUndoError(_("This import has stored nothing that can be undone."))
    upload.refresh_from_db()
    typed = None if upload.file_count else upload.filings.filter(comparative_of=0).first()
    if typed is None:
        _withdraw(upload)
        return
    was = filing_in_force(typed.company, typed.period.code)
    _withdraw(upload)
    note_typed_undone(typed, was, filing_in_force(typed.company, typed.period.code))


def _withdraw(upload: Import) -> None:
    _reassign_repeated(upload)
    company_ids = list(
        upload.filings.filter(is_current=True).values_list("company", flat=True).distinct()
    )
    upload.filings.update(is_current=False)

    same_slot = {name: OuterRef(name) for name in ("company", "period", "comparative_of")}
    live = Filing.objects.filter(source__undone_at=None)
    is_superseded = Exists(live.filter(**same_slot, revision__gt=OuterRef("revision")))
    has_filings = Exists(Filing.objects.filter(company=OuterRef("pk"), is_current=True))
    for batch in batches(company_ids):
        live.filter(~is_superseded, company__in=batch, is_current=False).update(is_current=True)
        Company.objects.filter(~has_filings, pk__in=batch, is_typed=False).update(is_listed=False)

    promoted = upload.effects.get("promoted", [])
    for batch in batches(promoted):
        Company.objects.filter(pk__in=batch).update(monitored=False)
    _restore_names(upload.effects.get("renamed", []))
    companies_changed.send(Import, company_ids=sorted({*company_ids, *promoted}), job=None)


def _reassign_repeated(upload: Import) -> None:
    Repetition.objects.filter(source=upload).delete()
    repetitions = Repetition.objects.filter(filing=OuterRef("pk")).order_by("pk")
    origin = {
        name: Subquery(repetitions.values(name)[:1]) for name in ("source", "file", "sheet", "row")
    }
    upload.filings.filter(Exists(repetitions)).update(**origin)


def _restore_names(renamed: list[list]) -> None:
    """Restore the companies' earlier names, unless they have been renamed again since."""
    for batch in batches(renamed):
        companies = Company.objects.filter(
            pk__in=[pk for pk, _before, _after in batch], name_is_typed=False
        )
        now = dict(companies.values_list("pk", "name"))
        set_names({pk: before for pk, before, after in batch if now.get(pk) == after})
