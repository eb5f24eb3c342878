"""Invented statements for tests."""

import csv
import io

import numpy as np
import pytest

from companies.readers.files import read_file
from companies.readers.options import ReadOptions
from companies.statements.checks import doubt_notices
from companies.statements.comparatives import settle
from companies.statements.notices import UnreadableFileError
from companies.statements.periods import period_code
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.methodology import Methodology
from tests.support.paths import DATA

# A year that passes all six checks, in round numbers that are easy to work with by hand.
HEALTHY = {
    "fixed_assets": 400,
    "non_current_assets": 500,
    "inventories": 150,
    "receivables": 200,
    "short_term_investments": 30,
    "cash": 120,
    "current_assets": 500,
    "total_assets": 1000,
    "retained_earnings": 450,
    "equity": 600,
    "long_term_liabilities": 120,
    "short_term_borrowings": 90,
    "payables": 160,
    "deferred_income": 10,
    "provisions": 20,
    "short_term_liabilities": 280,
    "revenue": 1800,
    "cost_of_sales": 1350,
    "gross_profit": 450,
    "selling_expenses": 60,
    "administrative_expenses": 90,
    "operating_profit": 300,
    "interest_expense": 25,
    "profit_before_tax": 275,
    "net_profit": 220,
    "operating_cash_flow": 260,
    "wages_paid": 200,
    "capex": 110,
}
# Fails the cash, equity, return and free cash flow checks, and so passes two.
TROUBLED = HEALTHY | {
    "cash": 5,
    "short_term_investments": 0,
    "receivables": 345,
    "equity": 200,
    "long_term_liabilities": 520,
    "net_profit": -80,
    "operating_cash_flow": 20,
}
LOSS_MAKING = TROUBLED | {"profit_before_tax": -80}
CHECKS = (
    "cash_ratio",
    "equity_ratio",
    "roe",
    "inventory_turnover",
    "value_added_to_assets",
    "free_cash_flow_to_assets",
)


def filing(company="A", period="2024", base=HEALTHY, industry="24.10", **changes):
    return {"company": company, "period": period, "industry": industry} | base | changes


def passing(company, period, passed, assessed=6, industry="24.10"):
    """A filing that gives the checks' indicators directly, so that `passed` of them pass."""
    given = {key: 9 if index < passed else 0 for index, key in enumerate(CHECKS[:assessed])}
    return filing(company, period, given, industry)


def varied(count, period="2024", industry="24.10", seed=0, prefix="C"):
    """Companies whose every amount is a random multiple of the healthy one's."""
    random = np.random.default_rng(seed)
    rows = []
    for number in range(count):
        amounts = {k: round(v * random.lognormal(0, 0.5)) for k, v in HEALTHY.items()}
        amounts["short_term_liabilities"] += amounts["deferred_income"] + amounts["provisions"]
        amounts["total_assets"] = amounts["non_current_assets"] + amounts["current_assets"]
        rows.append(filing(f"{prefix}{number:02}", period, amounts, industry))
    return rows


def to_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def read(content, **options):
    if not isinstance(content, bytes):
        content = content.encode() if isinstance(content, str) else to_csv(content)
    return read_file(content, ReadOptions(**{"indicators": frozenset(INDICATORS)} | options))


def items(content, **options):
    """The items of each filing that a file gives, as dictionaries."""
    return read(content, **options).statements.items().to_dict("records")


def codes(reading):
    notices = [*reading.notices, *doubt_notices(settle(reading.statements))]
    return [notice.code for notice in notices if notice.code != "assumed_unit"]


def rate(rows, peers=(), methodology=None, **options):
    """Results by company and period code."""
    methodology = methodology or Methodology()
    statements = read(rows, indicators=frozenset(methodology.catalogue), **options).statements
    statements.filings["monitored"] = ~statements.filings["company"].isin(peers)
    results = diagnose(statements, methodology).results
    return results.assign(period=results["period"].map(period_code)).set_index(
        ["company", "period"]
    )


def steel_history():
    with (DATA / "crisis-steel-2013-2017.csv").open() as published:
        return list(csv.DictReader(published))


def amounts(reading, *lines):
    """These lines of each row, by its company and period. An unknown amount is None."""
    statements = reading.statements
    values = np.column_stack([statements.line(str(line)) for line in lines])
    keys = zip(statements.filings["company"], statements.filings["period"], strict=True)
    return {
        (company, period_code(period)): [None if np.isnan(v) else v for v in row.tolist()]
        for (company, period), row in zip(keys, values, strict=True)
    }


def refusal(content, **options):
    with pytest.raises(UnreadableFileError) as raised:
        read(content, **options)
    return raised.value


def fated(count, seed=0):
    """Filings for 2020 and 2022. Two years' profit, and luck, decide the later equity."""
    random = np.random.default_rng(seed)
    rows = []
    for number in range(count):
        equity, profit = int(random.integers(10, 500)), round(random.normal(0, 80))
        later = equity + 2 * profit + round(random.normal(0, 100))
        for period, capital in (("2020", equity), ("2022", later)):
            totals = {"total_assets": 1000, "equity": capital, "net_profit": profit}
            rows.append(filing(f"F{number:04}", period, totals, revenue=random.integers(500, 3000)))
    return rows
