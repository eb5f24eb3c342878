"""Invented companies' books, quarter by quarter. They balance, and cash follows the cash flow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Floats
from companies.statements.periods import QUARTERS_IN_YEAR

_SEASONS = np.array([0.95, 1.0, 1.01, 1.04])
_TAX_RATE, _QUARTERLY_INTEREST = 0.2, 0.028
Lines = dict[str, Floats]


@dataclass(frozen=True)
class Traits:
    """Each company's financial profile in good times. All but `revenue` are ratios."""

    revenue: Floats
    growth: Floats
    gross_margin: Floats
    inventory_turnover: Floats
    receivables_turnover: Floats
    payables_turnover: Floats
    fixed_asset_turnover: Floats
    cash_ratio: Floats
    long_term_gearing: Floats
    # The share of retained earnings that the owners once took out, against a long-term loan.
    paid_out: Floats

    @classmethod
    def draw(
        cls, random: np.random.Generator, count: int, revenue: float, spread: float
    ) -> "Traits":
        def around(typical: float, variation: float) -> Floats:
            return typical * random.lognormal(0, variation * spread, count)

        return cls(
            revenue=around(revenue, 1.0) / QUARTERS_IN_YEAR,
            growth=random.normal(0.015, 0.008, count),
            gross_margin=around(0.2, 0.25).clip(max=0.5),
            inventory_turnover=around(7.5, 0.4),
            receivables_turnover=around(7, 0.4),
            payables_turnover=around(8, 0.4),
            fixed_asset_turnover=around(2.8, 0.5),
            cash_ratio=around(0.32, 0.7),
            long_term_gearing=around(0.3, 0.6).clip(max=0.9),
            paid_out=np.resize([0, 0.85, 0, 0, 0.55, 0, 0.95], count),
        )


def keep_books(traits: Traits, stress: Floats, random: np.random.Generator) -> list[pd.DataFrame]:
    """Return year-to-date statements for each quarter. `stress`, 0 to 1, has a row for each."""
    balance = _opening_balance(traits)
    statements: list[pd.DataFrame] = []
    year_to_date: Lines = {}
    for quarter, pressure in enumerate(stress):
        if quarter % QUARTERS_IN_YEAR == 0:
            year_to_date = {}
        trend = traits.revenue * (1 + traits.growth) ** quarter
        season = _SEASONS[quarter % QUARTERS_IN_YEAR]
        flows = _quarter_flows(traits, balance, trend * season, pressure, random)
        balance = _closing_balance(traits, balance, flows, trend, pressure, random)
        year_to_date = {code: year_to_date.get(code, 0) + flow for code, flow in flows.items()}
        statements.append(pd.DataFrame(_with_totals(balance) | year_to_date).astype(int))
    return statements


def _working_capital(traits: Traits, trend: Floats, pressure: Floats) -> Lines:
    yearly = trend * QUARTERS_IN_YEAR
    return {
        "1210": np.round(yearly / traits.inventory_turnover * (1 + 0.4 * pressure)),
        "1230": np.round(yearly / traits.receivables_turnover * (1 + 0.1 * pressure)),
        "1520": np.round(yearly / traits.payables_turnover * (1 + 0.3 * pressure)),
    }


def _opening_balance(traits: Traits) -> Lines:
    nothing = np.zeros_like(traits.revenue)
    balance = _working_capital(traits, traits.revenue, nothing)
    balance["1150"] = np.round(traits.revenue * QUARTERS_IN_YEAR / traits.fixed_asset_turnover)
    balance["1410"] = np.round(balance["1150"] * traits.long_term_gearing)
    balance["1510"] = nothing
    balance["1250"] = np.round(balance["1520"] * traits.cash_ratio)
    assets = balance["1150"] + balance["1210"] + balance["1230"] + balance["1250"]
    balance["1310"] = np.round(assets * 0.04, -1)
    balance["1370"] = assets - balance["1310"] - balance["1410"] - balance["1520"]
    loan = np.round(balance["1370"].clip(min=0) * traits.paid_out)
    balance["1370"], balance["1410"] = balance["1370"] - loan, balance["1410"] + loan
    return balance


def _quarter_flows(
    traits: Traits, balance: Lines, demand: Floats, pressure: Floats, random: np.random.Generator
) -> Lines:
    revenue = np.round(demand * (1 - 0.25 * pressure) * random.normal(1, 0.02, len(demand)))
    margin = traits.gross_margin * (1 - 0.8 * pressure) + random.normal(0, 0.008, len(demand))
    flows = {"2110": revenue, "2120": np.round(revenue * (1 - margin))}
    flows["2100"] = revenue - flows["2120"]
    flows["2210"], flows["2220"] = np.round(revenue * 0.03), np.round(demand * 0.055)
    flows["2200"] = flows["2100"] - flows["2210"] - flows["2220"]
    flows["2330"] = np.round((balance["1410"] + balance["1510"]) * _QUARTERLY_INTEREST)
    flows["2300"] = flows["2200"] - flows["2330"]
    flows["2410"] = np.round(flows["2300"].clip(min=0) * _TAX_RATE)
    flows["2400"] = flows["2300"] - flows["2410"]
    flows["4122"] = np.round(demand * 0.11)
    flows["depreciation"] = np.round(balance["1150"] * 0.025)
    return flows


def _closing_balance(
    traits: Traits,
    before: Lines,
    flows: Lines,
    trend: Floats,
    pressure: Floats,
    random: np.random.Generator,
) -> Lines:
    """Return the closing balance, and add the quarter's cash flows to `flows`."""
    usual = _working_capital(traits, trend, pressure)
    after = before | {c: np.round(v * random.normal(1, 0.015, len(v))) for c, v in usual.items()}
    change = {code: after[code] - before[code] for code in ("1210", "1230", "1520")}
    tied_up = change["1210"] + change["1230"] - change["1520"]
    flows["4100"] = flows["2400"] + flows["depreciation"] - tied_up
    renewal = flows["depreciation"] + before["1150"] * traits.growth
    flows["4221"] = np.round(renewal * (1 - 0.5 * pressure) * random.uniform(0.7, 1.3, len(trend)))
    flows["4200"] = -flows["4221"]
    after["1150"] = before["1150"] + flows["4221"] - flows["depreciation"]

    # A shortage of cash is borrowed. A surplus repays that first, and then goes to the owners.
    cushion = traits.cash_ratio * (1 - 0.85 * pressure)
    wanted = np.round(after["1520"] * cushion * random.lognormal(0, 0.12, len(trend)))
    surplus = before["1250"] + flows["4100"] + flows["4200"] - wanted
    after["1510"] = (before["1510"] - surplus).clip(min=0)
    borrowed = after["1510"] - before["1510"]
    dividends = np.minimum(surplus + borrowed, (before["1370"] + flows["2400"]).clip(min=0))
    flows["4300"] = borrowed - dividends
    flows["4400"] = flows["4100"] + flows["4200"] + flows["4300"]
    after["1250"] = before["1250"] + flows["4400"]
    after["1370"] = before["1370"] + flows["2400"] - dividends
    return after


def _with_totals(balance: Lines) -> Lines:
    totals = {
        "1100": balance["1150"],
        "1200": balance["1210"] + balance["1230"] + balance["1250"],
        "1300": balance["1310"] + balance["1370"],
        "1400": balance["1410"],
        "1500": balance["1510"] + balance["1520"],
    }
    totals["1600"] = totals["1100"] + totals["1200"]
    totals["1700"] = totals["1300"] + totals["1400"] + totals["1500"]
    return balance | totals
