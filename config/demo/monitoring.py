"""The demo holding's structure, calendar and rule."""

from datetime import datetime, time, timedelta

import pandas as pd
from django.utils import timezone

from companies.deadlines.changes import set_due_date
from companies.filings.models import Company, Import
from companies.filings.structure import add_tags
from companies.statements.periods import period_end, period_from_code
from diagnostics.alerts.rules import save_rule

_DIVISIONS = {
    "24": "Metals",
    "25": "Metals",
    "28": "Engineering",
    "07": "Mining",
    "49": "Logistics",
}
_DAYS_TO_FILE = {"2025Q3": 30, "2025Q4": 90}
_LATE, _NOT_FILED = ("DEMO-S04", "DEMO-S11", "DEMO-S19"), ("DEMO-S08", "DEMO-S22")


def arrange(statements: pd.DataFrame) -> None:
    """Create the holding's companies, due dates and rule.

    A division's first company owns the rest.
    """
    parents: dict[str, Company] = {}
    companies = statements.drop_duplicates("company")[["company", "name", "industry"]]
    for number, (identifier, name, industry) in enumerate(companies.to_numpy()):
        division = _DIVISIONS[industry[:2]]
        company = Company.objects.create(
            identifier=identifier, name=name, division=division, parent=parents.get(division)
        )
        parents.setdefault(division, company)
        add_tags(
            [company.pk],
            [tag for tag, every in (("exporter", 4), ("bank loan", 3)) if number % every == 0],
        )
    for code, days in _DAYS_TO_FILE.items():
        set_due_date(code, period_end(period_from_code(code)) + timedelta(days=days))
    condition = {
        "indicator": "current_ratio",
        "comparison": "below",
        "threshold": 1.0,
        "periods": 2,
    }
    save_rule(None, "lakmus demo", name="Bank covenant", **condition)


def deliveries(statements: pd.DataFrame) -> list[tuple[str, pd.DataFrame, datetime]]:
    """Return the files to upload, with dates: most companies on time, some late, and two never."""
    period, company = statements["period"], statements["company"]
    is_last = period == "2025Q4"
    parts = [
        ("2025", statements[is_last & ~company.isin(_LATE + _NOT_FILED)], "2025Q4", 80),
        ("history", statements[~is_last], "2025Q3", 25),
        ("2025-late", statements[is_last & company.isin(_LATE)], "2025Q4", 102),
    ]
    return [
        (f"invented-subsidiaries-{name}.csv", rows, _noon(code, days))
        for name, rows, code, days in parts
    ]


def _noon(code: str, days_after: int) -> datetime:
    day = period_end(period_from_code(code)) + timedelta(days=days_after)
    return timezone.make_aware(datetime.combine(day, time(12)))


def backdate(upload: Import, moment: datetime) -> None:
    Import.objects.filter(pk=upload.pk).update(accepted_at=moment)
