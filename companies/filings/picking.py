"""Form widgets and fields for choosing a few companies out of thousands."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from companies.common.ui.forms import whole_numbers
from companies.filings.models import Company
from companies.organisations.reach import EVERY_COMPANY, ids_in, reach_of
from companies.organisations.scope import active_organisation

MOST_PICKED = 2000


def picked_in_order(ids: Iterable[Any]) -> list[Company]:
    wanted = whole_numbers(ids)
    found = {company.pk: company for company in picked(wanted)}
    return [found[pk] for pk in wanted if pk in found]


def picked(ids: Iterable[Any]) -> QuerySet[Company]:
    return Company.objects.filter(pk__in=whole_numbers(ids)[:MOST_PICKED]).order_by("search_text")


class CompanyPicker(forms.Widget):
    """A widget that shows the chosen companies as checkboxes, with a search for more."""

    template_name = "filings/picker/widget.html"
    use_fieldset = True

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        search = reverse("company-search", args=[active_organisation().slug])
        return {"name": name, "chosen": picked_in_order(value or []), "search": search}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.getlist(name)


class ReachPicker(CompanyPicker):
    """A picker for a reach. All companies are None, so that ticking none is not taken for all."""

    template_name = "filings/picker/reach.html"

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        ids = ids_in(value) or None if isinstance(value, str) else value
        return super().get_context(name, ids, attrs) | {"is_all": ids is None}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        extent = data.get(f"{name}_extent", "some" if name in data else "all")
        return None if extent == "all" else data.getlist(name)

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False


class ReachField(forms.Field):
    widget = ReachPicker

    def clean(self, value: Any) -> str:
        if value is None:
            return EVERY_COMPANY
        if len(value) > MOST_PICKED:
            raise forms.ValidationError(_("Choose at most %s companies.") % MOST_PICKED)
        if reach := reach_of(picked(value).values_list("pk", flat=True)):
            return reach
        raise forms.ValidationError(_("Choose at least one company."))
