"""The risk score's grades and evidence, in the reader's language."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from companies.common.ui import formats
from diagnostics.methods.risk.model import GRADES, GradeRecord, RiskModel, default_model

# A share of fewer cases would be mostly chance.
MIN_CASES_FOR_RATE = 20


@dataclass(frozen=True)
class GradeRow:
    grade: int
    bounds: tuple[float, float]
    record: GradeRecord | None

    @property
    def span(self) -> str:
        return "–".join(map(formats.exact, self.bounds))

    @property
    def rate(self) -> str:
        if self.record is None or self.record.cases < MIN_CASES_FOR_RATE:
            return ""
        return formats.percent(self.record.events / self.record.cases)


def grade_rows(model: RiskModel, records: tuple[GradeRecord, ...] = ()) -> list[GradeRow]:
    """Build a row for each grade, from the model's own evidence unless other records are given."""
    records = records or (model.evidence.grades if model.evidence else ())
    by_grade = {record.grade: record for record in records}
    return [GradeRow(grade, model.span_of(grade), by_grade.get(grade)) for grade in GRADES]


def period_span(first: str, last: str) -> str:
    return " – ".join(map(formats.period, dict.fromkeys((first, last))))


def describe_evidence(model: RiskModel) -> str:
    """Describe what the grades' rates were observed on, and what counted as distress."""
    evidence = model.evidence
    if evidence is None:
        return _("This model came with no record of how it did.")
    facts = {
        "companies": formats.number(evidence.companies),
        "periods": period_span(evidence.first_period, evidence.last_period),
        "months": evidence.horizon_months,
    }
    if model == default_model():
        template = _(
            "Observed on large Russian companies (%(companies)s) that filed for %(periods)s. "
            "Distress is negative equity %(months)s months later, which is not bankruptcy. "
            "Other companies and years will have other rates."
        )
    else:
        template = _(
            "Observed, in cross-validation, on the companies that the score was fitted on "
            "(%(companies)s), with filings for %(periods)s. Distress is the outcome of that fit, "
            "within %(months)s months."
        )
    return template % facts


def describe_rate(model: RiskModel, grade: int) -> str:
    rate = grade_rows(model)[grade - 1].rate
    if model.evidence is None or not rate:
        return _("Too few cases of this grade were observed to say how often distress follows.")
    if model == default_model():
        template = _(
            "Of large Russian companies in this grade, %(rate)s had negative equity "
            "%(months)s months later."
        )
    else:
        template = _(
            "In the data that the score was fitted on, distress followed %(rate)s of the filings "
            "in this grade within %(months)s months."
        )
    return template % {"rate": rate, "months": model.evidence.horizon_months}
