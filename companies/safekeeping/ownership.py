"""Finds the rows of the installed models that belong to an organisation."""

from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import Exists, OuterRef, QuerySet

from companies.accounts.models import User
from companies.audit.models import AuditEntry
from companies.organisations.models import Membership, Organisation


def path_to_organisation(model: type[models.Model]) -> str | None:
    """Return a model's lookup path to its organisation, or None for a shared one, such as users."""
    if model is Organisation:
        return "pk"
    references = {field.related_model: field.name for field in model._meta.concrete_fields}
    if Organisation in references:
        return references[Organisation]
    # For the table behind a many-to-many field, this is the field's model.
    declaring: Any = model._meta.auto_created
    if declaring and (path := path_to_organisation(declaring)):
        return f"{references[declaring]}__{path}"
    return None


def tenant_models() -> dict[type[models.Model], str]:
    """Map each model that belongs to an organisation to its lookup path to it."""
    installed = (m for m in apps.get_models(include_auto_created=True) if not m._meta.proxy)
    return {model: path for model in installed if (path := path_to_organisation(model))}


def rows_of(organisation: Organisation) -> list[QuerySet]:
    return [
        QuerySet(model).filter(**{path: organisation.pk}) for model, path in tenant_models().items()
    ]


def members_of(organisation: Organisation) -> QuerySet[User]:
    memberships: QuerySet = QuerySet(Membership).filter(organisation=organisation)
    return User.objects.filter(pk__in=memberships.values("user"))


def members_of_no_other(organisation: Organisation) -> QuerySet[User]:
    """Return present and former members whom no other organisation's row refers to.

    Even an invitation counts.
    """
    members = members_of(organisation) | User.objects.filter(email__in=_removed_from(organisation))
    for model, path in tenant_models().items():
        theirs: QuerySet = QuerySet(model).exclude(**{path: organisation.pk})
        for name in (f.name for f in model._meta.concrete_fields if f.related_model is User):
            members = members.exclude(Exists(theirs.filter(**{name: OuterRef("pk")})))
    return members


def _removed_from(organisation: Organisation) -> set[str]:
    """Return the addresses of former members, which only the audit log keeps."""
    entries: QuerySet = QuerySet(AuditEntry).filter(
        organisation=organisation, subjects__contains=" member "
    )
    return {
        change["name"]
        for changes in entries.values_list("changes", flat=True)
        for change in changes
        if change["subject"] == "member" and change["after"] is None
    }
