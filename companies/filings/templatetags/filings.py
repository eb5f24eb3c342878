from typing import Any

from django import template
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.filings.picking import picked
from companies.filings.structure import structure_choices
from companies.filings.wording import describe_doubts
from companies.organisations.reach import ids_in
from companies.statements.industries import division_name

register = template.Library()
register.filter("doubts", describe_doubts)


@register.filter
def industry_name(industry: str, edition: int) -> str:
    return division_name(edition, industry, get_language())


@register.filter
def reach_title(reach: str) -> str:
    ids = ids_in(reach)
    names = ", ".join(map(str, picked(ids)[:2])) if ids else _("All companies")
    more = {"name": names, "count": len(ids) - 2}
    return _("%(name)s and %(count)s more") % more if len(ids) > 2 else names


@register.inclusion_tag("filings/structure_filters.html", takes_context=True)
def structure_filters(context: template.RequestContext) -> dict[str, Any]:
    return {"chosen": context["request"].GET, "choices": structure_choices()}
