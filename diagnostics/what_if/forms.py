from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from companies.common.ui import formats
from companies.common.ui.forms import number_field
from diagnostics.methods.what_if.books import Books, Lever, Scenario, as_scenarios

IN_PERCENT = (Lever.REVENUE, Lever.COSTS)


def _change(label: Any) -> forms.Field:
    return number_field(label, sign="%", required=False, min_value=-100, max_value=1000)


def _amount(label: Any) -> forms.Field:
    return number_field(label, required=False, min_value=0)


def as_typed(scenario: Scenario) -> dict[str, str]:
    """Format a scenario as form values, with no thousands separators, to suit every language."""
    typed = {
        lever.value: value * (100 if lever in IN_PERCENT else 1)
        for lever, value in scenario.items()
    }
    return {name: f"{value:.13g}" for name, value in typed.items()}


class ScenarioForm(forms.Form):
    revenue = _change(_("Change revenue by, %"))
    costs = _change(_("Change costs by, %"))
    equity = _amount(_("Inject equity"))
    repay = _amount(_("Repay loans"))
    refinance = _amount(_("Refinance short-term loans"))
    inventory = _amount(_("Release inventory"))

    def __init__(self, data: Any, books: Books) -> None:
        super().__init__(data)
        self.books = books
        self.available = {
            Lever.REVENUE: books.base_of(Lever.REVENUE),
            Lever.COSTS: books.base_of(Lever.COSTS),
            Lever.REPAY: books.short_debt + books.long_debt,
            Lever.REFINANCE: books.short_debt,
            Lever.INVENTORY: books.inventories,
        }
        for lever, amount in (self.available | {Lever.EQUITY: books.line("1300")}).items():
            said = _("From %(period)s: %(amount)s") if lever in IN_PERCENT else _("Now: %(amount)s")
            facts = {"period": formats.period(books.span_start), "amount": formats.amount(amount)}
            self.fields[lever].help_text = said % facts

    @property
    def scenario(self) -> Scenario:
        typed = ((lever, self.cleaned_data.get(lever)) for lever in Lever)
        return {
            lever: value / (100 if lever in IN_PERCENT else 1) for lever, value in typed if value
        }

    def clean(self) -> None:
        for lever, value in self.scenario.items():
            most = self.available.get(lever)
            if most == 0:
                self.add_error(lever, _("The filing shows none of this."))
            elif most and lever not in IN_PERCENT and value > most * (1 + 1e-12):
                self.add_error(lever, _("There is only %s.") % formats.amount(most))
        if repaid := self.scenario.get(Lever.REPAY):
            before = self.books.post(as_scenarios(self.scenario | {Lever.REPAY: 0.0}))
            if repaid > (cash := float(before.cash_left[0])) * (1 + 1e-9):
                message = _("There would be only %s in cash to repay with.")
                self.add_error(Lever.REPAY, message % formats.amount(cash))
