"""The form for entering a filing by hand, laid out like the statements."""

from dataclasses import dataclass, replace
from math import isnan, nan
from typing import Any

import numpy as np
import pyarrow as pa
from django import forms
from django.db import transaction
from django.utils import timezone
from django.utils.formats import get_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.common.ui.forms import PeriodField
from companies.filings.audit import note_typed
from companies.filings.importing.jobs import store_and_report
from companies.filings.importing.planning import make_plan
from companies.filings.indicators import importable_indicators
from companies.filings.loading import current_filings, load_as_filed
from companies.filings.models import Company, Filing, FilingPeriod, Import
from companies.filings.wording import FORM_TITLES, line_title
from companies.readers.drafts import BLANK, Document, Draft, Filer, read_documents
from companies.readers.numbers import read_numbers
from companies.readers.options import DecimalMark, ReadOptions
from companies.readers.reading import Source
from companies.readers.sheet import Column
from companies.statements.lines import LINES, Form, codes_of
from companies.statements.notices import Place
from companies.statements.periods import period_from_code
from companies.statements.totals import TOTALS


def filing_in_force(company: Company, period: str) -> Filing | None:
    """Return the period's own filing, or else the comparative that fills it."""
    filings = current_filings().filter(company=company, period__code=period)
    return filings.order_by("-is_rated", "comparative_of").first()


@dataclass(frozen=True)
class Section:
    title: str
    rows: list[tuple[str, str, bool, forms.BoundField]]
    is_open: bool


class FilingForm(forms.Form):
    """A form for a filing.

    An empty line is zero, as on paper; an unknown one stays so until filled.
    """

    based_on = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, company: Company, base: Filing | None, data: Any = None) -> None:
        super().__init__(data, initial={"based_on": base.pk if base else None})
        self.company, self.base = company, base
        self.indicators = importable_indicators()
        stored = load_as_filed(Filing.objects.filter(pk=base.pk if base else 0))
        self.before = {str(key): float(stored.line(str(key))[0]) for key in stored.amounts}
        self.derived = base.derived.split() if base else []
        self.present = {form for form in Form if base and stored.has(form)[0]}
        given = [
            k for k, i in self.indicators.items() if i.is_own or not isnan(self.before.get(k, nan))
        ]
        self.keys = [*LINES, *given]
        if base is None:
            self.fields["period"] = PeriodField(
                label=_("Period"), help_text=_("Such as 2024 or 2024Q3.")
            )
        for key in self.keys:
            self.fields[f"line_{key}"] = self._field(key)

    def _is_unknown(self, key: str) -> bool:
        in_present_form = key in LINES and LINES[key].form in self.present - {Form.NOTES}
        return in_present_form and isnan(self.before.get(key, nan))

    def _field(self, key: str) -> forms.Field:
        value = self.before.get(key, nan)
        text = (
            "" if isnan(value) else formats.exact(value, 12) if np.isfinite(value) else str(value)
        )
        is_optional = key not in LINES or LINES[key].form is Form.NOTES
        is_shown = key not in self.derived and (value != 0 or is_optional or key in TOTALS)
        hint = text if key in self.derived else _("unknown") if self._is_unknown(key) else ""
        widget = forms.TextInput({"inputmode": "text", "placeholder": hint, "autocomplete": "off"})
        return forms.CharField(
            initial=text if is_shown else "", required=False, max_length=40, widget=widget
        )

    def sections(self) -> list[Section]:
        sections = []
        for form, title in FORM_TITLES.items():
            keys = codes_of(form) + (self.keys[len(LINES) :] if form is Form.NOTES else [])
            rows = [
                (
                    LINES[k].number if k in LINES else "",
                    line_title(k, self.indicators),
                    k.endswith("00"),
                    self[f"line_{k}"],
                )
                for k in keys
            ]
            is_open = (
                form is not Form.CASH_FLOW or form in self.present or any(r[3].data for r in rows)
            )
            sections.append(Section(str(title), rows, is_open))
        return sections

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        texts = {
            key: Column(pa.array([data.get(f"line_{key}", "")], pa.string())) for key in self.keys
        }
        mark = (
            DecimalMark.COMMA
            if get_format("DECIMAL_SEPARATOR", get_language()) == ","
            else DecimalMark.POINT
        )
        numbers = read_numbers(texts, self.indicators, mark, "", lambda key, position: Place())
        self.cells: dict[str, float | None] = {}
        for key, number in numbers.items():
            if number.invalid[0]:
                self.add_error(f"line_{key}", _("This is not a number."))
            elif not (number.blank[0] and self._is_unknown(key)):
                self.cells[key] = BLANK if number.blank[0] else float(number.values[0])
        if not self.errors and not any(self.cells.values()):
            self.add_error(None, _("Enter at least one amount."))
        return data

    @property
    def period(self) -> str:
        return self.base.period.code if self.base else str(self.cleaned_data["period"])

    @transaction.atomic
    def save(self, author: str) -> bool | None:
        """Store the filing, and return whether it changed.

        On failure, add an error and return None.
        """
        self.company.organisation.lock()
        in_force = filing_in_force(self.company, self.period)
        if (in_force.pk if in_force else None) != self.cleaned_data["based_on"]:
            message = _(
                "This period has a filing that you have not seen. Open it, and edit it there."
            )
            self.add_error(None, message)
            return None
        if self.period in FilingPeriod.closed_codes():
            self.add_error(None, _("The period is closed, so its filings cannot change."))
            return None
        filer = Filer(self.company.identifier)
        if base := self.base:
            filer = replace(
                filer, industry=base.industry, edition=base.edition, simplified=base.simplified
            )
        draft = Draft(filer, period_from_code(self.period), cells=self.cells)
        reading = read_documents([Document([draft], [], Source("form"))], ReadOptions())
        if not len(reading.statements):
            self.add_error(None, _("Enter at least one amount."))
            return None
        plan = make_plan(reading.statements, self.company.monitored, is_whole=True)
        if plan.chosen.any():
            entry = Import.objects.create(
                sender=author, monitored=self.company.monitored, accepted_at=timezone.now()
            )
            store_and_report(entry, reading, plan, None)
            entry.save()
            note_typed(entry.filings.get(comparative_of=0), in_force)
        return bool(plan.chosen.any())
