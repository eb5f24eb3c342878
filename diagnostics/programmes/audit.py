from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, Value, audited, moment, spelled
from companies.common.ui import formats
from companies.filings.audit import company_name
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.programmes import subjects as figures
from diagnostics.methods.programmes.terms import OTHER_INDUSTRIES, Criterion, Requirement
from diagnostics.methods.settings.documents import from_plain
from diagnostics.programmes import wording
from diagnostics.programmes.models import Programme, StoredOverride


def _term(name: str, title: Any, show: Callable[[Any], Any] = spelled) -> dict[str, Value]:
    return {name: Value(title, show, lambda programme: programme.document.get(name))}


def _figure(key: str) -> figures.Subject:
    return figures.subjects_of(page_methodology()).get(key, figures.Subject(key))


def _criteria(stored: list[dict]) -> str:
    return "\n".join(
        f"{wording.subject_title(_figure(c.indicator))} × {formats.exact(c.weight)}, "
        f"{wording.DIRECTIONS[c.lower_is_better]}"
        for c in (from_plain(each, Criterion) for each in stored)
    )


def _eligibility(stored: list[dict]) -> str:
    rules = (from_plain(each, Requirement) for each in stored)
    return "\n".join(wording.rule_text(rule, _figure(rule.indicator)) for rule in rules)


def _quotas(quotas: dict[str, float]) -> str:
    names = {OTHER_INDUSTRIES: _("Any other industry")}
    return "\n".join(f"{names.get(key, key)}: {spelled(size)}" for key, size in quotas.items())


def _applications(programme: Programme) -> dict[str, float] | None:
    if programme.applications is None:
        return None
    requests = programme.applications.values()
    return {"count": len(requests), "total": sum(filter(None, requests))}


def _applicants(requests: dict[str, float | None]) -> str:
    return "\n".join(
        company if amount is None else f"{company}: {wording.roubles(amount)}"
        for company, amount in requests.items()
    )


_PROGRAMME = {
    **_term("name", _("Name")),
    **_term("period", _("Period"), formats.period),
    **_term("industries", _("Industries")),
    **_term("regions", _("Regions"), wording.regions_text),
    **_term("tags", _("Tags")),
    **_term("monitored_only", _("Monitored companies only")),
    **_term("eligibility", _("Eligibility"), _eligibility),
    **_term("criteria", _("Criteria"), _criteria),
    **_term("scaling", _("Scaling"), wording.SCALINGS.get),
    **_term("places", _("Places")),
    **_term("budget", _("Budget"), wording.roubles),
    **_term("quotas", _("Quotas"), _quotas),
    **_term("tie_break", _("A tie goes to"), wording.TIE_BREAKS.get),
    **_term("seed", _("Seed"), str),
    "list_name": Value(_("A list of applicants")),
    "applications": Value(
        _("Applicants, and their requests in all"),
        lambda each: f"{spelled(each['count'])}; {wording.roubles(each['total'])}",
        _applications,
    ),
    "applicants": Value(
        _("Applications affected"), _applicants, lambda p: p.applications, is_itemised=True
    ),
    "frozen_at": moment(_("Frozen")),
    "digest": Value("SHA-256"),
}
_OVERRIDE = {"selected": Value(_("Selected by override")), "reason": Value(_("Reason"))}

audited(Programme, Subject("programme", _("Programme"), values=_PROGRAMME, columns=["document"]))
audited(
    StoredOverride,
    Subject(
        "override",
        _("Override in a programme"),
        lambda override: f"{company_name(override.company)}, {override.programme}",
        _OVERRIDE,
    ),
)
