from django import template
from django.utils.translation import get_language

from companies.filings.wording import describe_doubts
from companies.statements.industries import division_name

register = template.Library()
register.filter("doubts", describe_doubts)


@register.filter
def industry_name(industry: str, edition: int) -> str:
    return division_name(edition, industry, get_language())
