from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from companies.filings.models import Company
from companies.filings.picking import picked
from companies.organisations.reach import ids_in, reach_of


class CompaniesField(serializers.ListField):
    """A field that shows a reach as company identifiers. An empty list means every company."""

    child = serializers.CharField()

    def to_representation(self, data: Any) -> list[str]:
        return sorted(picked(ids_in(data)).values_list("identifier", flat=True))

    def run_validation(self, *args: Any) -> str:
        identifiers = super().run_validation(*args)
        found = dict(
            Company.objects.filter(identifier__in=identifiers).values_list("identifier", "pk")
        )
        if unknown := set(identifiers) - set(found):
            raise serializers.ValidationError(_("No company has the identifier %s.") % min(unknown))
        return reach_of(found.values())
