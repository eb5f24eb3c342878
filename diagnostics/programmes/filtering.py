"""Filters a programme's candidates, for the pages and the API alike."""

import pandas as pd
from django import forms
from django.utils.translation import gettext_lazy as _

from companies.filings.models import Company
from companies.filings.models.companies import matching
from companies.statements.frames import map_distinct
from companies.statements.identifiers import clean_identifier
from companies.statements.industries import clean_industry, falls_under

SHOWN = {
    "selected": _("Selected only"),
    "not_selected": _("Not selected"),
    "close": _("Close decisions"),
    "overridden": _("Overrides"),
    "doubtful": _("With unknown or doubtful figures"),
}


class CandidateFilter(forms.Form):
    q = forms.CharField(label=_("Name or INN"), required=False)
    company = forms.CharField(label=_("INN or other identifier"), required=False)
    industry = forms.CharField(label=_("Industry"), required=False)
    show = forms.ChoiceField(label=_("Outcome"), choices=list(SHOWN.items()), required=False)
    reason = forms.CharField(label=_("A rule's number, from 1, or a bar"), required=False)

    def apply(self, table: pd.DataFrame) -> pd.DataFrame:
        """Return the rows that match. An invalid value matches none."""
        if not self.is_valid():
            return table.iloc[:0]
        chosen = self.cleaned_data
        if query := chosen["q"]:
            found = Company.objects.filter(matching(query)).values_list("pk", flat=True)
            is_named = table["company"].str.contains(query, regex=False)
            table = table[table["company_id"].isin(list(found)) | is_named]
        if chosen["company"]:
            table = table[table["company"] == clean_identifier(chosen["company"])]
        if industry := clean_industry(chosen["industry"]):
            is_within = map_distinct(table["industry"], lambda each: falls_under(each, industry))
            table = table[is_within.astype(bool)]
        if reason := chosen["reason"]:
            table = table[(" " + table["exclusion"] + " ").str.contains(f" {reason} ", regex=False)]
        return table[_is_shown(table, chosen["show"])] if chosen["show"] else table


def _is_shown(table: pd.DataFrame, show: str) -> pd.Series:
    return {
        "selected": table["selected"],
        "not_selected": ~table["selected"],
        "close": table["close_call"] | table["tied"],
        "overridden": table["outcome"].str.endswith("override") | (table["outcome"] == "displaced"),
        "doubtful": (table["unknown"] > 0) | table["far_out"] | (table["doubts"] != ""),
    }[show]
