"""Turns cells as filed into amounts that methods can use, settling signs, zeros and totals."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from companies.statements import industries
from companies.statements.frames import Flags, Statements, map_distinct, name_flags
from companies.statements.identities import Amounts
from companies.statements.lines import ITEMS, LINES, Form, codes_of
from companies.statements.periods import QUARTERS_IN_YEAR, make_period
from companies.statements.totals import derive_totals

_DEFAULTS: dict[str, int | str] = {
    "comparative_of": 0,
    "correction": -1,
    "file": "",
    "is_statutory": False,
}
_ZERO_WITHOUT_A_COLUMN = {
    ITEMS[item].code
    for item in (
        "short_term_investments",
        "deferred_income",
        "provisions",
        "selling_expenses",
        "administrative_expenses",
    )
}
_SIMPLIFIED_LINES = {
    *("1150", "1170", "1210", "1230", "1250", "1300", "1410", "1450", "1510", "1520", "1550"),
    *("1600", "1700", "2110", "2120", "2330", "2340", "2350", "2410", "2400"),
}
_SIMPLIFIED_LINES_FROM_2025 = {"1240", "2300", "2411", "2412", "2420", "2460"}
_EQUITY_LINES = ("1310", "1320", "1340", "1350", "1360", "1370")
_FIRST_PERIOD_OF_2025_FORMS = make_period(2025, 1)


def complete(
    filings: pd.DataFrame,
    cells: pd.DataFrame,
    blank: pd.DataFrame,
    edition: np.ndarray | int | None = None,
    listed: Mapping[str, Flags] | None = None,
) -> Statements:
    """Apply the rules of the forms.

    `cells` has the source's columns, in thousands. A NaN is an empty cell where `blank` says so,
    and unknown elsewhere. `filings.simplified` is NA where the source does not name its form.
    `listed` says which rows have each column at all, if they come from several sources.
    """
    filings = filings.assign(**{name: v for name, v in _DEFAULTS.items() if name not in filings})
    # A comparative is on the form, and under the industry code, of the filing that gave it.
    filed_for = filings[["period", "comparative_of"]].to_numpy().max(axis=1)
    amounts = {code: _column(cells, code) for code in LINES}
    zeroed = _zero_blank_lines(amounts, blank, listed or {})
    _mark_zero_notes_unknown(amounts, filings["period"].to_numpy())
    simplified = _simplified(filings["simplified"], filed_for, amounts)
    _read_as_simplified(amounts, simplified, filed_for)
    derived = derive_totals(amounts, zeroed)

    given = {key: cells[key].to_numpy(dtype=float) for key in cells.columns if key not in LINES}
    known = {code: values for code, values in amounts.items() if not np.isnan(values).all()}
    editions = _editions(filings["industry"], filed_for, edition)
    return Statements(
        filings.assign(edition=editions, simplified=simplified, derived=name_flags(derived)),
        pd.DataFrame(known | given, index=filings.index),
    )


def _editions(
    industry: pd.Series, periods: np.ndarray, stated: np.ndarray | int | None
) -> np.ndarray:
    is_early = periods // QUARTERS_IN_YEAR <= industries.LAST_YEAR_OF_FIRST_EDITION
    by_year = np.where(is_early, industries.FIRST_EDITION, industries.SECOND_EDITION)
    editions = by_year if stated is None else np.where(stated, stated, by_year)
    return np.where(
        map_distinct(industry, industries.is_code).astype(bool), editions, industries.NO_EDITION
    )


def _mark_zero_notes_unknown(amounts: Amounts, periods: np.ndarray) -> None:
    """Make an interim filing's all-zero notes unknown: it has none, so they must start no span."""
    notes = [code for code in codes_of(Form.NOTES) if LINES[code].is_flow]
    absent = (periods % QUARTERS_IN_YEAR != QUARTERS_IN_YEAR - 1) & ~_any_filled(amounts, notes)
    for code in notes:
        amounts[code] = np.where(absent, np.nan, amounts[code])


def _column(cells: pd.DataFrame, code: str) -> np.ndarray:
    if code not in cells:
        return np.broadcast_to(np.nan, len(cells))
    values = cells[code].to_numpy(dtype=float)
    # Adding zero turns the -0.0 of "(0)" into 0.0, over which a ratio has the right sign.
    return np.abs(values) if LINES[code].is_outlay else values + 0.0


def _zero_blank_lines(
    amounts: Amounts, blank: pd.DataFrame, listed: Mapping[str, Flags]
) -> dict[str, Flags]:
    """Make the lines of an absent form unknown, and the blank lines of a present one zero."""
    zeroed = {}
    for form in (Form.BALANCE, Form.PROFIT_AND_LOSS, Form.CASH_FLOW):
        codes = codes_of(form)
        present = _any_filled(amounts, codes)
        for code in codes:
            has_column = listed.get(code, code in blank)
            is_blank = blank[code].to_numpy() if code in blank else False
            empty = np.where(has_column, is_blank, code in _ZERO_WITHOUT_A_COLUMN)
            zeroed[code] = present & empty
            if code in blank or empty.any():
                amounts[code] = np.where(present, np.where(empty, 0.0, amounts[code]), np.nan)
    return zeroed


def _any_filled(amounts: Amounts, codes: list[str]) -> Flags:
    filled: Flags = np.any([np.abs(amounts[code]) > 0 for code in codes], axis=0)
    return filled


def _simplified(stated: pd.Series, periods: np.ndarray, amounts: Amounts) -> Flags:
    statutory = codes_of(Form.BALANCE) + codes_of(Form.PROFIT_AND_LOSS)
    never = [c for c in statutory if c not in _SIMPLIFIED_LINES | _SIMPLIFIED_LINES_FROM_2025]
    recent = periods >= _FIRST_PERIOD_OF_2025_FORMS
    # The simplified form has one line for financial assets, so 1230 beside 1240 is a full form.
    both_financial_lines = _any_filled(amounts, ["1230"]) & _any_filled(amounts, ["1240"])
    looks_simplified = (
        ~np.isnan(amounts["1150"] + amounts["1520"])
        & ~_any_filled(amounts, never)
        & (recent | ~_any_filled(amounts, sorted(_SIMPLIFIED_LINES_FROM_2025)))
        & ~both_financial_lines
    )
    stated = stated.astype("boolean")
    return np.where(stated.isna(), looks_simplified, stated.fillna(False)).astype(bool)


def _read_as_simplified(amounts: Amounts, simplified: Flags, periods: np.ndarray) -> None:
    for code in _EQUITY_LINES:
        amounts[code] = np.where(simplified & (amounts[code] == 0), np.nan, amounts[code])
    # From 2025 the simplified form puts receivables on 1240, the full form's near-cash line.
    moved = simplified & (periods >= _FIRST_PERIOD_OF_2025_FORMS) & (np.abs(amounts["1240"]) > 0)
    receivables = np.nan_to_num(amounts["1230"]) + amounts["1240"]
    amounts["1230"] = np.where(moved, receivables, amounts["1230"])
    amounts["1240"] = np.where(moved, 0.0, amounts["1240"])
