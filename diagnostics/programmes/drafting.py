"""Changes a draft programme. The pages and the API both come through here."""

import uuid
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.common.api.errors import ConflictError
from companies.filings.models import Company
from companies.organisations.scope import active_organisation
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.programmes.checking import mistakes_in
from diagnostics.methods.programmes.review import Review
from diagnostics.methods.programmes.subjects import subjects_of
from diagnostics.methods.programmes.terms import Override, Terms
from diagnostics.methods.settings.documents import to_plain
from diagnostics.programmes.candidates import Applications
from diagnostics.programmes.models import Programme, StoredOverride, programmes
from diagnostics.programmes.results import review_today

MAX_NAME = 200


def mistakes(terms: Terms, applications: Applications | None) -> dict[str, list[str]]:
    """Return the messages for the mistakes in the terms, by the part that has them."""
    found: dict[str, list[str]] = {}
    for part, mistake in mistakes_in(terms, subjects_of(load_methodology())):
        found.setdefault(part, []).append(mistake.message(_))
    if terms.budget is not None and not any((applications or {}).values()):
        found["applications"] = [_("A budget needs a list of applicants with their requests.")]
    return found


def lock_draft(programme: Programme) -> None:
    """Lock a draft until the caller's transaction ends, and outdate its cached results."""
    active_organisation().lock()
    if not Programme.objects.filter(pk=programme.pk, frozen_at=None).update(revision=uuid.uuid4()):
        raise ConflictError(_("A frozen programme cannot be changed. Copy it to a new draft."))
    programme.refresh_from_db(fields=["revision"])


@transaction.atomic
def save_draft(
    programme: Programme, terms: Terms, applications: Applications | None, list_name: str = ""
) -> Programme:
    if programme.pk:
        lock_draft(programme)
    programme.document, programme.applications = to_plain(terms), applications
    programme.list_name = list_name
    programme.save()
    return programmes().get(pk=programme.pk)


def copy_programme(programme: Programme, author: str) -> Programme:
    """Copy the rules and the list to a draft, but no overrides: they concerned another result."""
    name = _("%(name)s (copy)") % {"name": programme.terms.name[: MAX_NAME - 20]}
    terms = replace(programme.terms, name=name)
    return save_draft(Programme(author=author), terms, programme.applications, programme.list_name)


@transaction.atomic
def delete_draft(programme: Programme) -> None:
    lock_draft(programme)
    programme.delete()


def set_override(
    programme: Programme, company: Company, selected: bool, reason: str, author: str
) -> None:
    override = Override(company.identifier, selected, reason, author, timezone.now())
    if not programme.is_frozen:
        _check_override(review_today(programme), override)
    with transaction.atomic():
        lock_draft(programme)
        decision = {"selected": selected, "reason": reason, "author": author}
        StoredOverride.objects.update_or_create(decision, programme=programme, company=company)


@transaction.atomic
def remove_override(programme: Programme, company: Company) -> None:
    lock_draft(programme)
    programme.overrides.filter(company=company).delete()


def _check_override(review: Review, override: Override) -> None:
    firm = review.table[review.table["company"] == override.company]
    if firm.empty:
        raise ValidationError(_("This company is not among the candidates."))
    if not override.selected:
        return
    if review.record.terms.budget is not None and firm["requested"].isna().all():
        raise ValidationError(_("The list gives no amount that this company asks for."))
    others = [each for each in review.record.overrides if each.company != override.company]
    if Review(replace(review.record, overrides=(*others, override))).is_overdrawn:
        raise ValidationError(_("The overrides would take more than the programme or a quota has."))
