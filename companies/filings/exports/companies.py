"""The list of companies, and the columns that name a company in other tables."""

from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.tables.description import Column, Table, joined, text
from companies.filings.models import Company, Tag
from companies.filings.wording import describe_doubts
from companies.organisations.reach import ids_in
from companies.statements.industries import division_name


def company_columns(path: str = "") -> list[Column]:
    """Return the identifier and name columns. `path` leads to the company, and ends with a dot."""
    return [
        text(_("INN or other identifier"), f"{path}identifier"),
        text(_("Company"), f"{path}name"),
    ]


def doubts_column(path: str = "data_doubts") -> Column:
    codes = attrgetter(path)
    return text(_("data in doubt").capitalize(), lambda row: describe_doubts(codes(row)))


def reach_column(rows: Iterable[Any]) -> Column:
    """Return a column listing the companies that each member or rule is confined to."""
    reached = Company.objects.filter(pk__in={pk for row in rows for pk in ids_in(row.reach)})
    identifiers = dict(reached.values_list("pk", "identifier"))
    return text(
        _("Companies"),
        lambda row: (
            joined(*map(identifiers.get, ids_in(row.reach))) if row.reach else _("All companies")
        ),
    )


def companies_table(companies: QuerySet[Any]) -> Table:
    language, tags = get_language(), defaultdict(list)
    # Prefetching would build a query set for each company, which takes longer than all the rest.
    for pk, name in Tag.objects.values_list("company", "name"):
        tags[pk].append(name)
    columns = [
        *company_columns(),
        text(_("Monitored"), "monitored"),
        text(_("Industry code"), "industry"),
        text(
            _("Industry"),
            lambda c: (
                division_name(c.edition, c.industry, language)
                if c.industry
                else _("no industry code")
            ),
        ),
        text(_("Latest filing"), "latest_period"),
        text(_("Parent company"), "parent_identifier"),
        text(_("Division"), "division"),
        text(_("Tags"), lambda company: joined(*tags.get(company.pk, ()))),
    ]
    return Table(_("Companies"), companies.prefetch_related(None), columns)
