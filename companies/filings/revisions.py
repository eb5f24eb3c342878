"""Reads the amounts and data warnings of stored filings."""

from django.db.models import QuerySet
from django.utils.translation import gettext

from companies.common.ui import formats
from companies.filings.loading import current_filings, load_as_filed
from companies.filings.models import Company, Filing
from companies.statements.checks import doubt_notices
from companies.statements.comparatives import settle
from companies.statements.periods import period_from_code


def amounts_by_id(filings: QuerySet[Filing]) -> dict[int, dict]:
    filed = load_as_filed(filings)
    return dict(zip(filed.filings["filing_id"], filed.amounts.to_dict("records"), strict=True))


def doubts_about(company: Company, period: str) -> list[str]:
    """Return the data warnings about the period's filing in force."""
    settled = settle(load_as_filed(current_filings().filter(company=company)))
    wanted = (settled.filings.filings["period"] == period_from_code(period)).to_numpy()
    return [notice.message(gettext, formats.amount) for notice in doubt_notices(settled, wanted)]
