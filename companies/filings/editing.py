"""The rules of adding and changing a company, for the pages and the API alike."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from companies.filings.loading import current_filings
from companies.filings.models import Company, Edition
from companies.filings.signals import companies_changed, expectations_changed
from companies.statements import industries
from companies.statements.identifiers import clean_identifier


def claim_identifier(company: Company, text: str) -> str:
    """Clean an identifier, and check that no other company has it.

    A new company takes over the row of an unlisted one that an undone import left behind.
    """
    identifier = clean_identifier(text)
    if not identifier:
        raise ValidationError(_("An identifier needs a letter or a digit."))
    other = Company.objects.filter(identifier=identifier).exclude(pk=company.pk).first()
    if other and (other.is_listed or company.pk):
        raise ValidationError(_("Another company already has this identifier."))
    if other:
        company.pk, company._state.adding = other.pk, False
    return identifier


def _filed_editions(company: Company) -> list[int]:
    filings = current_filings().filter(company=company.pk or 0).order_by("-period__code")
    return list(filings.values_list("edition", flat=True))


def usual_edition(company: Company) -> int:
    return company.assigned_edition or next(filter(None, _filed_editions(company)), Edition.SECOND)


def checked_edition(company: Company, industry: str, edition: int) -> int:
    """Validate and return the edition to store with an assigned industry. Only a code has one."""
    if not industries.is_code(industry):
        return industries.NO_EDITION
    if (edition, industries.division_of(industry)) not in industries.DIVISIONS:
        raise ValidationError({"assigned_industry": _("This edition has no such division.")})
    if (filed := _filed_editions(company)) and not {edition, industries.NO_EDITION} & set(filed):
        message = _("The company's filings all use the other edition.")
        raise ValidationError({"assigned_edition": message})
    return edition


def rated_by(company: Company) -> tuple[str, bool, str, int]:
    """Return the fields that affect ratings. A methodology selects companies by identifier."""
    industry = company.assigned_industry, company.assigned_edition
    return company.identifier, company.monitored, *industry


def announce_change(company: Company, was_rated_by: tuple) -> None:
    if rated_by(company) != was_rated_by:
        companies_changed.send(Company, company_ids=[company.pk], job=None)
    expectations_changed.send(Company, company_ids=[company.pk])
