"""The levers of a scenario, and their double entries in one filing."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Statements
from companies.statements.lines import LINES, NAMED_LINES
from companies.statements.periods import QUARTERS_IN_YEAR, year_of
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.indicators.bases import Span
from diagnostics.methods.indicators.formulas import Item

# Russian profit tax.
TAX_RATE, TAX_RATE_FROM_2025 = 0.20, 0.25
_MOST_EQUITY_PER_ASSETS = 3
_COSTS = {"2120": "cost_of_sales", "2210": "selling_expenses", "2220": "administrative_expenses"}


class Lever(StrEnum):
    """A change that a scenario can make.

    The first two are shares of the span's flow, and the others are thousands.
    """

    REVENUE = "revenue"
    COSTS = "costs"
    EQUITY = "equity"
    REPAY = "repay"
    REFINANCE = "refinance"
    INVENTORY = "inventory"


Scenario = dict[Lever, float]
# Many scenarios at once: each lever has a value for each of them.
Scenarios = dict[Lever, Floats]


def as_scenarios(*scenarios: Scenario) -> Scenarios:
    return {lever: np.array([s.get(lever, 0.0) for s in scenarios], float) for lever in Lever}


@dataclass(frozen=True)
class Entries:
    """The change of each line, and the part of it that is a loan to cover a lack of cash."""

    changes: dict[str, Floats]
    borrowed: Floats
    cash_left: Floats


class Books:
    """Posts scenarios to one filing of a company. A line that was not filed stays unknown."""

    def __init__(self, history: Histories, row: int) -> None:
        self.history, self.row = history, row
        self.period = int(history.timeline.periods[row])
        self.tax_rate = TAX_RATE_FROM_2025 if year_of(self.period) >= 2025 else TAX_RATE
        self.revenue = self._in_span("revenue")
        self.costs = {code: self._in_span(item) for code, item in _COSTS.items()}
        self.inventories = self._first_known("1210")
        # A table with totals alone does not tell loans from other debts.
        self.short_debt = self._first_known("1510", "1500")
        self.long_debt = self._first_known("1410", "1400")
        self.deposits = self._first_known("1240")
        self.cash = self.deposits + self._first_known("1250")
        self.profit = next((p for c in ("2300", "2400") if not np.isnan(p := self.line(c))), 0.0)
        self.most_equity = _MOST_EQUITY_PER_ASSETS * max(self.line("1600"), -self.line("1300"), 0)

    def line(self, code: str) -> float:
        return float(self.history.statements.line(code)[self.row])

    @property
    def is_complete(self) -> bool:
        return not np.isnan(self.line("1600") + self.line("1300"))

    @property
    def least_amount(self) -> float:
        """Return the smallest amount that is worth advising."""
        return min(1.0, self.most_equity / 10_000)

    @property
    def span_start(self) -> int:
        return int(self.history.span.window("revenue").opening[self.row]) + 1

    def base_of(self, lever: Lever) -> float:
        """Return the money that one unit of a lever moves."""
        return {Lever.REVENUE: self.revenue, Lever.COSTS: sum(self.costs.values())}.get(lever, 1.0)

    def _first_known(self, *codes: str) -> float:
        known = (amount for code in codes if not np.isnan(amount := self.line(code)))
        return max(next(known, 0.0), 0.0)

    def _in_span(self, flow: str) -> float:
        window = self.history.span.window(flow)
        quarters = self.period - window.opening[self.row]
        return float(np.fmax(window.rate[self.row] * quarters / QUARTERS_IN_YEAR, 0.0))

    def _tax_on(self, profit: Floats) -> Floats:
        """Return the change in tax for a change in profit. Only a year-to-date profit is taxed."""
        return self.tax_rate * (np.maximum(self.profit + profit, 0) - max(self.profit, 0))

    def spending(self, money: dict[Lever, Floats]) -> Scenarios:
        """Build scenarios from the thousands that each lever moves.

        For costs, they are a saving.
        """
        nothing = np.zeros_like(money[Lever.COSTS])
        cut = -money[Lever.COSTS] / (self.base_of(Lever.COSTS) or 1)
        return {lever: money.get(lever, nothing) for lever in Lever} | {Lever.COSTS: cut}

    def post(self, scenarios: Scenarios) -> Entries:
        revenue = scenarios[Lever.REVENUE] * self.revenue
        costs = {code: scenarios[Lever.COSTS] * amount for code, amount in self.costs.items()}
        profit = revenue - sum(costs.values())
        earned = profit - self._tax_on(profit)
        injected, released = scenarios[Lever.EQUITY], scenarios[Lever.INVENTORY]
        repaid, refinanced = scenarios[Lever.REPAY], scenarios[Lever.REFINANCE]
        short_repaid = np.minimum(repaid, self.short_debt - refinanced)

        inflow = earned + injected + released - repaid
        borrowed = np.maximum(-(self.cash + inflow), 0)
        sold = np.maximum(-(self.cash - self.deposits + inflow + borrowed), 0)
        assets = inflow + borrowed - released
        short, long = borrowed - short_repaid - refinanced, refinanced - (repaid - short_repaid)
        together = {
            ("2110",): revenue,
            ("2100",): revenue - costs["2120"],
            ("2200", "2300"): profit,
            ("2400", "1370"): earned,
            ("4100",): earned + released,
            ("1210",): -released,
            ("1240",): -sold,
            ("1250",): inflow + borrowed + sold,
            ("1200", "1600", "1700"): assets,
            ("1350",): injected,
            ("1300",): earned + injected,
            ("1410", "1400"): long,
            ("1510", "1500"): short,
        }
        changes = costs | {code: change for codes, change in together.items() for code in codes}
        return Entries(changes, borrowed, self.cash + inflow + borrowed)

    def rewritten(self, scenario: Scenario) -> Histories:
        """Return the history up to this filing, its last row, with the scenario posted to it."""
        settled = self.history.settled
        filings = settled.filings.take(np.arange(self.row + 1))
        amounts = filings.amounts.copy()
        for code, change in self.post(as_scenarios(scenario)).changes.items():
            if code in amounts:
                amounts.loc[self.row, code] += change[0]
        statements = Statements.concat([Statements(filings.filings, amounts), settled.support])
        return Histories(statements, self.history.methodology)

    def outcomes(self, scenarios: Scenarios) -> tuple[Flags, Flags]:
        """Return whether each check passes, and whether it is known: a row for each check."""
        (span, rows), methodology = self.spans(scenarios), self.history.methodology
        checks = methodology.crisis.checks
        values = np.array([methodology.catalogue[c.indicator].values(span)[rows] for c in checks])
        passes = [check.passes(row) for check, row in zip(checks, values, strict=True)]
        return np.array(passes), ~np.isnan(values)

    def _checked_keys(self) -> set[str]:
        methodology = self.history.methodology
        formulas = (methodology.catalogue[c.indicator].formula for c in methodology.crisis.checks)
        nodes = (node for formula in formulas for node in formula.walk())
        used = {NAMED_LINES[node.name].code for node in nodes if isinstance(node, Item)}
        return {
            "2110",
            *used,
            *(key for key in self.history.statements.amounts.columns if key not in LINES),
        }

    def spans(self, scenarios: Scenarios) -> tuple[Span, Flags]:
        """Build a basis with each scenario as a company, and flag the changed rows.

        It holds just what the checks read.
        """
        settled, count, keys = (
            self.history.settled,
            len(scenarios[Lever.EQUITY]),
            self._checked_keys(),
        )
        since = self.history.timeline.last_year_end[self.row]

        def repeated(statements: Statements) -> tuple[pd.DataFrame, dict[str, Floats]]:
            periods = statements.filings["period"].to_numpy()
            rows = np.flatnonzero((periods >= since) & (periods <= self.period))
            companies = np.repeat(np.arange(count), len(rows))
            filings = pd.DataFrame({"company": companies, "period": np.tile(periods[rows], count)})
            return filings, {key: np.tile(statements.line(key)[rows], count) for key in keys}

        (filings, amounts), (support, supplied) = (
            repeated(settled.filings),
            repeated(settled.support),
        )
        is_changed = filings["period"].to_numpy() == self.period
        for code, change in self.post(scenarios).changes.items():
            if code in amounts:
                amounts[code][is_changed] += change
        supporting = Statements(support, pd.DataFrame(supplied))
        return Span(Statements(filings, pd.DataFrame(amounts)), supporting), is_changed
