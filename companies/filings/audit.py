from collections.abc import Iterator
from math import isfinite, isnan
from typing import Any

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from companies.audit.changes import Change, Values
from companies.audit.recording import note
from companies.audit.subjects import (
    Difference,
    Subject,
    Value,
    audited,
    audited_as_part,
    choice,
    day,
    moment,
    spelled,
)
from companies.filings.indicators import importable_indicators
from companies.filings.loading import load_as_filed
from companies.filings.models import Cadence, Company, Edition, Filing, FilingPeriod, Import, Tag
from companies.filings.regions import region_title
from companies.filings.wording import line_title
from companies.organisations.reach import ids_in
from companies.organisations.scope import unconfined
from companies.statements.industries import NO_EDITION


def company_name(company: Company) -> str:
    return f"{company} ({company.identifier})" if company.name else company.identifier


def reach(title: Any) -> Value:
    """Return an audited value that logs a reach as identifiers, which a reader can recognise."""

    def read(row: Any) -> list[str]:
        with unconfined():
            companies = Company.objects.filter(pk__in=ids_in(row.reach))
            return sorted(companies.values_list("identifier", flat=True))

    return Value(title, lambda identifiers: spelled(identifiers) or _("All companies"), read)


def _files(upload: Import) -> str:
    """Name an import by its files. A manual entry gets "", as it is logged line by line."""
    more = f" (+{upload.file_count - 1})" if upload.file_count > 1 else ""
    return upload.file_name + more


def _options(options: dict[str, Any]) -> str:
    columns = (pair for mapping in options.get("mappings", {}).values() for pair in mapping.items())
    stated = (pair for pair in options.items() if pair[0] != "mappings")
    return ", ".join(f"{name} = {value}" for name, value in (*stated, *columns))


def note_typed(filing: Filing, replaced: Filing | None) -> None:
    _note_lines(filing, replaced, filing)


def note_typed_undone(filing: Filing, was: Filing | None, now: Filing | None) -> None:
    """Log the undoing of a manual entry.

    `was` and `now` are the period's filings in force, which are the same if it has a later
    revision.
    """
    upload = filing.source
    assert upload.undone_at
    before, after = {"undone_at": None}, {"undone_at": upload.undone_at.isoformat()}
    note(Change(subject="import", id=upload.pk, name=_name(filing), before=before, after=after))
    if was != now:
        _note_lines(filing, was, now)


def _name(filing: Filing) -> str:
    return f"{company_name(filing.company)}, {filing.period}"


def _note_lines(filing: Filing, was: Filing | None, now: Filing | None) -> None:
    old, new = (_amounts(each) if each else {} for each in (was, now))
    keys = [key for key, amount in (old | new).items() if amount or (was and now)]
    before = {key: old.get(key) for key in keys} if was else None
    after = {key: new.get(key) for key in keys} if now else None
    note(Change(subject="filing", id=filing.pk, name=_name(filing), before=before, after=after))


def _amounts(filing: Filing) -> dict[str, float | str]:
    """Return a filing's known amounts, with infinity as text: JSON has none."""
    amounts = load_as_filed(Filing.objects.filter(pk=filing.pk)).amounts.iloc[0]
    return {str(k): float(v) if isfinite(v) else str(v) for k, v in amounts.items() if not isnan(v)}


def _lines(change: Change) -> Iterator[Difference]:
    before, after, indicators = change["before"], change["after"], importable_indicators()

    def shown(amounts: Values | None, key: str) -> str:
        if amounts is None:
            return ""
        return gettext("unknown") if amounts[key] is None else spelled(amounts[key])

    for key in after or before or {}:
        yield Difference(line_title(key, indicators), shown(before, key), shown(after, key))


_COMPANY = {
    "name": Value(_("Name")),
    "identifier": Value(_("INN or other identifier")),
    "monitored": Value(_("Monitored")),
    "assigned_industry": Value(_("Industry code")),
    "assigned_edition": choice(_("Industry codes"), [(NO_EDITION, ""), *Edition.choices]),
    "assigned_region": Value(_("Region"), lambda region: region and region_title(region)),
    "parent": Value(_("Parent company"), read=lambda c: c.parent and company_name(c.parent)),
    "division": Value(_("Division")),
    "tags": Value(_("Tags"), read=lambda company: [tag.name for tag in company.tags.all()]),
    "cadence": choice(_("Must file"), Cadence.choices),
}
_IMPORT = {
    "monitored": Value(_("Monitored")),
    "options": Value(_("Reading options"), _options),
    "accepted_at": moment(_("Accepted for import")),
    "undone_at": moment(_("Undone")),
}
_PERIOD = {"due_date": day(_("Due date")), "closed_at": moment(_("Closed"))}

audited(
    Company,
    Subject(
        "company", _("Company"), company_name, _COMPANY, related=["parent", "tags"], page="company"
    ),
)
audited_as_part(Tag, of="company")
audited(
    Import,
    Subject(
        "import", pgettext_lazy("noun", "Import"), _files, _IMPORT, page="import", is_bulk=True
    ),
)
audited(Filing, Subject("filing", _("Filing typed by hand"), compare=_lines))
audited(FilingPeriod, Subject("period", _("Period"), values=_PERIOD))
