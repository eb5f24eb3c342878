"""An organisation's tables as they stand, for telling whether a request changed anything."""

from django.apps import apps
from django.db.models import QuerySet

from companies.organisations.scope import TenantModel


def tenant_models():
    return [model for model in apps.get_models() if issubclass(model, TenantModel)]


def rows_of(world):
    return {
        model: list(QuerySet(model).filter(organisation=world.organisation).order_by("pk").values())
        for model in tenant_models()
    }
