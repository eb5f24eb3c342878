"""The form that states a programme's rules."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from companies.common.ui import formats
from companies.common.ui.forms import number_field
from companies.filings.importing.side_tables import read_side_table
from companies.filings.models import Tag
from companies.filings.regions import region_choices
from companies.readers.lists.applications import LARGEST_REQUEST, read_applications
from companies.statements.industries import clean_industry, is_code
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.programmes.checking import MAX_PLACES, MAX_SEED
from diagnostics.methods.programmes.subjects import STATUSES, Subject, subjects_of
from diagnostics.methods.programmes.terms import (
    OTHER_INDUSTRIES,
    Comparison,
    Criterion,
    Requirement,
    Scaling,
    Terms,
    TieBreak,
)
from diagnostics.programmes import wording
from diagnostics.programmes.candidates import Applications
from diagnostics.programmes.drafting import MAX_NAME, mistakes, save_draft
from diagnostics.programmes.forms import choices
from diagnostics.programmes.forms.rows import CriterionRows, QuotaRows, RuleRows, filled
from diagnostics.programmes.models import Programme
from diagnostics.ratings.periods import rated_periods


def _checkboxes(label: Any, offered: choices.Choices | None = None) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, choices=offered or [], required=False, widget=forms.CheckboxSelectMultiple
    )


class TermsForm(forms.Form):
    name = forms.CharField(label=_("Programme"), max_length=MAX_NAME)
    period = forms.ChoiceField(label=_("Statements for"))
    industries = _checkboxes(_("Industries"))
    codes = forms.CharField(
        label=_("Finer industry codes"),
        required=False,
        max_length=2000,
        help_text=_("Such as 10.5, 24.10."),
    )
    regions = _checkboxes(_("Regions"))
    tags = _checkboxes(_("Tags"))
    monitored_only = forms.BooleanField(label=_("Leave out peers"), required=False)
    applications = forms.FileField(
        label=_("A list of applicants"),
        required=False,
        allow_empty_file=True,
        help_text=_(
            "Excel or CSV with a column of INNs, and for a budget one of amounts in roubles."
        ),
    )
    drop_list = forms.BooleanField(label=_("Stop using the list"), required=False)
    scaling = forms.ChoiceField(label=_("Criteria are scaled"), choices=wording.SCALINGS)
    places = number_field(_("Places"), True, required=False, min_value=1, max_value=MAX_PLACES)
    budget = number_field(
        _("Or a budget, roubles"), sign="₽", required=False, min_value=1, max_value=LARGEST_REQUEST
    )
    tie_break = forms.ChoiceField(label=_("A tie goes to"), choices=wording.TIE_BREAKS)
    seed = number_field(_("Seed of the simulation"), True, min_value=0, max_value=MAX_SEED)

    def __init__(
        self, programme: Programme, terms: Terms, data: Any = None, files: Any = None
    ) -> None:
        super().__init__(data, files, initial=asdict(terms))
        self.programme, self.subjects = programme, subjects_of(page_methodology())
        self.part_errors: dict[str, list[str]] = {}
        divisions = choices.division_choices(terms.period)
        self._offer_candidates(terms, divisions)
        self._offer_statuses(terms)
        subjects = choices.subject_choices(terms.keys)
        quotas = [(OTHER_INDUSTRIES, gettext("Every industry without its own quota")), *divisions]
        self.rules = self._rows(RuleRows, "rules", _("Add a rule"), subjects, _rule_rows(terms))
        self.criteria = self._rows(
            CriterionRows, "criteria", _("Add a criterion"), subjects, self._criterion_rows(terms)
        )
        self.quotas = self._rows(
            QuotaRows,
            "quotas",
            _("Add a quota"),
            choices.including(quotas, [*terms.quotas, *self._sent("quotas-", "-subject")]),
            [{"subject": key, "number": _plain(size)} for key, size in terms.quotas.items()],
        )

    def _sent(self, start: str, end: str = "") -> list[str]:
        """Return the submitted industry codes: those offered for another period are still valid."""
        names = [name for name in self.data if name.startswith(start) and name.endswith(end)]
        sent = [code for name in names for code in self.data.getlist(name)]  # type: ignore[attr-defined]
        return [code for code in sent if is_code(code)]

    def _offer_candidates(self, terms: Terms, divisions: choices.Choices) -> None:
        finer = [code for code in terms.industries if is_code(code) and len(code) > 2]
        self.initial.update(codes=", ".join(finer), budget=terms.budget and _plain(terms.budget))
        whole = [code for code in terms.industries if code not in finer]
        tags = [(name, name) for name in Tag.objects.values_list("name", flat=True).distinct()]
        periods = dict.fromkeys([*rated_periods(), terms.period])
        offered = {
            "period": [(code, formats.period(code)) for code in periods],
            "industries": choices.including(divisions, [*whole, *self._sent("industries")]),
            "regions": choices.including(region_choices(), terms.regions),
            "tags": choices.including(tags, terms.tags),
        }
        for name, each in offered.items():
            self.fields[name].choices = each  # type: ignore[attr-defined]

    def _offer_statuses(self, terms: Terms) -> None:
        for key, status in STATUSES.items():
            offered = [(value, gettext(title)) for value, title in status.choices.items()]
            self.fields[key] = _checkboxes(gettext(status.title), offered)
            for rule in (rule for rule in terms.eligibility if rule.indicator == key):
                self.initial[key] = rule.value

    def _rows(self, kind: Any, prefix: str, blank: Any, subjects: list, rows: Iterable) -> Any:
        options = {"prefix": prefix, "form_kwargs": {"subjects": [("", f"{blank}…"), *subjects]}}
        return kind(self.data if self.is_bound else None, initial=list(rows), **options)

    def status_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in STATUSES]

    def clean_codes(self) -> list[str]:
        codes = [
            clean_industry(c) for c in re.split(r"[,;]?\s+|[,;]", self.cleaned_data["codes"]) if c
        ]
        if not all(map(is_code, codes)):
            raise forms.ValidationError(_("Enter industry codes, with commas between them."))
        return codes

    def clean_applications(self) -> tuple[str, Applications | None]:
        if file := self.cleaned_data["applications"]:
            too_large = gettext("A list may have %(limit)s MB. Keep only the INNs and the amounts.")
            return read_side_table(file, read_applications, too_large)
        if self["drop_list"].data:
            return "", None
        return self.programme.list_name, self.programme.applications

    def clean(self) -> dict[str, Any]:
        rows_are_valid = [rows.is_valid() for rows in (self.rules, self.criteria, self.quotas)]
        if all(rows_are_valid) and not self.errors:
            self.part_errors = mistakes(self.terms(), self.cleaned_data["applications"][1])
            if len(self.terms().quotas) < len(filled(self.quotas)):
                self.part_errors["quotas"] = [gettext("An industry has two quotas. Keep one.")]
            for name in self.part_errors.keys() & self.fields.keys():
                self.add_error(name, forms.ValidationError(self.part_errors[name]))
        if self.errors or self.part_errors or not all(rows_are_valid):
            raise forms.ValidationError(_("Nothing is saved yet. Mend what is marked below."))
        return self.cleaned_data

    def terms(self) -> Terms:
        given = self.cleaned_data
        rules = [
            Requirement(row["subject"], Comparison(row["comparison"] or ">="), row["number"])
            for row in filled(self.rules)
        ]
        rules += [Requirement(k, Comparison.ONE_OF, tuple(given[k])) for k in STATUSES if given[k]]
        return Terms(
            **{
                n: given[n]
                for n in ("name", "period", "monitored_only", "places", "budget", "seed")
            },
            criteria=tuple(self._criterion(**row) for row in filled(self.criteria)),
            industries=tuple(sorted({*given["industries"], *given["codes"]})),
            regions=tuple(given["regions"]),
            tags=tuple(given["tags"]),
            eligibility=tuple(rules),
            scaling=Scaling(given["scaling"]),
            quotas={row["subject"]: row["number"] for row in filled(self.quotas)},
            tie_break=TieBreak(given["tie_break"]),
        )

    def _criterion(self, subject: str, direction: str, number: float) -> Criterion:
        falls = direction == "lower" if direction else self._usually_falls(subject)
        return Criterion(subject, number, falls)

    def _criterion_rows(self, terms: Terms) -> Iterator[dict[str, Any]]:
        """Yield the criteria's initial rows.

        A usual direction stays blank, to follow the indicator.
        """
        for each in terms.criteria:
            row = {"subject": each.indicator, "number": _plain(each.weight)}
            is_usual = each.lower_is_better == self._usually_falls(each.indicator)
            yield row | (
                {} if is_usual else {"direction": "lower" if each.lower_is_better else "higher"}
            )

    def _usually_falls(self, key: str) -> bool:
        return self.subjects.get(key, Subject(key)).lower_is_better

    def save(self) -> Programme:
        list_name, applications = self.cleaned_data["applications"]
        return save_draft(self.programme, self.terms(), applications, list_name)


def _plain(number: float) -> str:
    """Format a number with its thousands grouped, and every decimal that it has."""
    return formats.exact(number, max(-int(Decimal(repr(number)).as_tuple().exponent), 0))


def _rule_rows(terms: Terms) -> list[dict[str, Any]]:
    return [
        {"subject": rule.indicator, "comparison": rule.comparison, "number": _plain(rule.value)}
        for rule in terms.eligibility
        if not isinstance(rule.value, tuple)
    ]
