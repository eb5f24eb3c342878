"""Derives the totals that a source left out."""

import numpy as np

from companies.statements.frames import Flags
from companies.statements.identities import (
    BALANCE,
    BALANCE_REARRANGED,
    CASH_SECTIONS,
    RESULTS,
    SECTIONS,
    SIMPLIFIED_SECTIONS,
    Amounts,
)

_SECTION_TOTALS = ("1100", "1200", "1300", "1400", "1500", "1600", "4110", "4120")
# A blank section may well be empty. A blank result beside filled lines is never a plain zero.
TOTALS = (*_SECTION_TOTALS, "2100", "2200", "2300", "2400", "4100")

# A gap in the balance of this share of the assets is no rounding error.
_NOT_ROUNDING = 0.05

# Other totals come before the simplified form's lines, which in a table that omits some of the
# full form's lines are only part of their section.
_FROM_OTHER_TOTALS = [*BALANCE, *BALANCE_REARRANGED, *BALANCE_REARRANGED]
_DERIVATIONS = [
    *SECTIONS,
    *_FROM_OTHER_TOTALS,
    *SIMPLIFIED_SECTIONS,
    *_FROM_OTHER_TOTALS,
    *CASH_SECTIONS,
    *RESULTS,
]


def derive_totals(amounts: Amounts, blank: dict[str, Flags]) -> dict[str, Flags]:
    """Fill in missing totals, in place, and say where each was derived.

    `blank` marks the cells that were empty in the source, and now hold 0.
    """
    filed = {code: amounts[code] for code in TOTALS}
    contradicted = _zeros_with_filled_lines(amounts)
    amounts["1700"] = np.where(amounts["1700"] == 0, np.nan, amounts["1700"])
    for code in TOTALS:
        amounts[code] = np.where(contradicted[code] | blank[code], np.nan, filed[code])
    _settle_empty_sections(amounts, filed)

    for identity in _DERIVATIONS:
        missing = np.isnan(amounts[identity.total])
        if missing.any():
            derived = identity.computed(amounts)
            amounts[identity.total] = np.where(missing, derived, amounts[identity.total])

    for code in _SECTION_TOTALS:
        plainly_zero = np.isnan(amounts[code]) & blank[code] & ~contradicted[code]
        amounts[code] = np.where(plainly_zero, 0.0, amounts[code])
    _balance_blank_equity(amounts, blank["1300"] & ~contradicted["1300"])
    nothing_earned = blank["2400"] & (
        np.abs(amounts["2300"]) == np.abs(np.nan_to_num(amounts["2410"]))
    )
    amounts["2400"] = np.where(nothing_earned, 0.0, amounts["2400"])
    return {code: ~np.isnan(amounts[code]) & (amounts[code] != filed[code]) for code in TOTALS}


def _zeros_with_filled_lines(amounts: Amounts) -> dict[str, Flags]:
    contradicted = {code: np.zeros(len(amounts[code]), dtype=bool) for code in TOTALS}
    for identity in [*SECTIONS, *CASH_SECTIONS, *BALANCE, *RESULTS]:
        filled = identity.has_filled_term(amounts)
        for _sign, code in identity.terms:
            filled |= contradicted.get(code, False)
        contradicted[identity.total] |= (amounts[identity.total] == 0) & filled
    return contradicted


def _settle_empty_sections(amounts: Amounts, filed: Amounts) -> None:
    """Set a blank section with blank lines to zero, not to the balance's rounding error."""
    for identity in (*SIMPLIFIED_SECTIONS, *CASH_SECTIONS):
        empty = (filed[identity.total] == 0) & (identity.computed(amounts) == 0)
        amounts[identity.total] = np.where(empty, 0.0, amounts[identity.total])


def _balance_blank_equity(amounts: Amounts, is_blank: Flags) -> None:
    """Derive blank equity from the balance: a non-profit's funds stand on other lines."""
    rest = amounts["1600"] - amounts["1400"] - amounts["1500"]
    is_left_out = (
        is_blank & (amounts["1500"] > 0) & (np.abs(rest) > _NOT_ROUNDING * amounts["1600"])
    )
    amounts["1300"] = np.where(is_left_out, rest, amounts["1300"])
    amounts["1370"] = np.where(is_left_out, np.nan, amounts["1370"])
