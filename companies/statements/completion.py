"""From cells as they were filed to amounts that methods can use: signs, zeros and totals."""

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Statements, name_flags
from companies.statements.identities import Amounts
from companies.statements.lines import ITEMS, LINES, Form, codes_of
from companies.statements.periods import make_period
from companies.statements.totals import derive_totals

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


def complete(filings: pd.DataFrame, cells: pd.DataFrame, blank: pd.DataFrame) -> Statements:
    """Apply the rules of the forms to one source.

    `cells` has the source's columns, in thousands. A NaN is an empty cell where `blank` says so,
    and unknown elsewhere. `filings.simplified` is NA where the source does not name its form.
    """
    amounts = {code: _column(cells, code) for code in LINES}
    zeroed = _zero_blank_lines(amounts, set(cells.columns), blank)
    simplified = _simplified(filings, amounts)
    _read_as_simplified(amounts, simplified, filings["period"].to_numpy())
    derived = derive_totals(amounts, zeroed)

    given = {key: cells[key].to_numpy(dtype=float) for key in cells.columns if key not in LINES}
    known = {code: values for code, values in amounts.items() if not np.isnan(values).all()}
    return Statements(
        filings.assign(simplified=simplified, derived=name_flags(derived)),
        pd.DataFrame(known | given, index=filings.index),
    )


def _column(cells: pd.DataFrame, code: str) -> np.ndarray:
    if code not in cells:
        return np.full(len(cells), np.nan)
    values = cells[code].to_numpy(dtype=float)
    # Adding zero turns the -0.0 of "(0)" into 0.0, over which a ratio has the right sign.
    return np.abs(values) if LINES[code].is_outlay else values + 0.0


def _zero_blank_lines(amounts: Amounts, columns: set[str], blank: pd.DataFrame) -> dict[str, Flags]:
    """Make the lines of an absent form unknown, and the blank lines of a present one zero."""
    zeroed = {}
    for form in (Form.BALANCE, Form.PROFIT_AND_LOSS, Form.CASH_FLOW):
        codes = codes_of(form)
        present = _any_filled(amounts, codes)
        for code in codes:
            empty = blank[code].to_numpy() if code in columns else code in _ZERO_WITHOUT_A_COLUMN
            zeroed[code] = present & empty
            amounts[code] = np.where(present, np.where(empty, 0.0, amounts[code]), np.nan)
    return zeroed


def _any_filled(amounts: Amounts, codes: list[str]) -> Flags:
    filled: Flags = np.any([np.abs(amounts[code]) > 0 for code in codes], axis=0)
    return filled


def _simplified(filings: pd.DataFrame, amounts: Amounts) -> Flags:
    statutory = codes_of(Form.BALANCE) + codes_of(Form.PROFIT_AND_LOSS)
    never = [c for c in statutory if c not in _SIMPLIFIED_LINES | _SIMPLIFIED_LINES_FROM_2025]
    recent = filings["period"].to_numpy() >= _FIRST_PERIOD_OF_2025_FORMS
    # The simplified form has one line for financial assets, so 1230 beside 1240 is a full form.
    both_financial_lines = _any_filled(amounts, ["1230"]) & _any_filled(amounts, ["1240"])
    looks_simplified = (
        ~np.isnan(amounts["1150"] + amounts["1520"])
        & ~_any_filled(amounts, never)
        & (recent | ~_any_filled(amounts, sorted(_SIMPLIFIED_LINES_FROM_2025)))
        & ~both_financial_lines
    )
    stated = filings["simplified"].astype("boolean")
    return np.where(stated.isna(), looks_simplified, stated.fillna(False)).astype(bool)


def _read_as_simplified(amounts: Amounts, simplified: Flags, periods: np.ndarray) -> None:
    for code in _EQUITY_LINES:
        amounts[code] = np.where(simplified & (amounts[code] == 0), np.nan, amounts[code])
    # From 2025 the simplified form puts receivables on 1240, the full form's near-cash line.
    moved = simplified & (periods >= _FIRST_PERIOD_OF_2025_FORMS) & (np.abs(amounts["1240"]) > 0)
    receivables = np.nan_to_num(amounts["1230"]) + amounts["1240"]
    amounts["1230"] = np.where(moved, receivables, amounts["1230"])
    amounts["1240"] = np.where(moved, 0.0, amounts["1240"])
