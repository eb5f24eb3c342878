"""Formats numbers, periods and names in the reader's language."""

import re

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from companies.statements.periods import period_code

_LEGAL_FORMS = {
    "общество с ограниченной ответственностью": "ООО",
    "публичное акционерное общество": "ПАО",
    "непубличное акционерное общество": "АО",
    "открытое акционерное общество": "ОАО",
    "закрытое акционерное общество": "ЗАО",
    "акционерное общество": "АО",
    "федеральное государственное унитарное предприятие": "ФГУП",
    "государственное унитарное предприятие": "ГУП",
    "муниципальное унитарное предприятие": "МУП",
}
_LEGAL_FORM = re.compile(rf"\b(?:{'|'.join(_LEGAL_FORMS)})\b", re.IGNORECASE)


def number(value: float, decimals: int = 0) -> str:
    rounded = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return number_format(rounded, decimals, force_grouping=True).replace("-", "−")


def telling_decimals(value: float, decimals: int) -> int:
    """Return the decimals to show: up to three more, if a small value would read as zero."""
    return next((d for d in range(decimals, decimals + 4) if round(value, d)), decimals)


def exact(value: float, most_decimals: int = 6) -> str:
    """Format a value with as many decimals as it has, and no more."""
    return number(value, len(f"{value:.{most_decimals}f}".partition(".")[2].rstrip("0")))


def significant(value: float, digits: int = 5) -> str:
    return exact(float(f"{value:.{digits}g}"), 15 if abs(value) < 1 else digits)


def amount(thousands: float) -> str:
    """Format an amount in thousands. Only amounts under 100 show a fraction."""
    return number(thousands) if abs(thousands) >= 100 else exact(thousands, 3)


def money(thousands: float, digits: int = 2) -> str:
    """Format a rounded amount in thousands, millions or billions, for use in a sentence."""
    rough = float(f"{thousands:.{digits}g}")
    if abs(rough) >= 1e6:
        return _("%(number)s bn") % {"number": exact(rough / 1e6)}
    if abs(rough) >= 1e3:
        return _("%(number)s m") % {"number": exact(rough / 1e3)}
    return _("%(number)s thousand") % {"number": exact(rough)}


def signed(text: str) -> str:
    """Add a plus sign to a formatted change that is above zero."""
    return text if text.startswith("−") or not re.search("[1-9]", text) else f"+{text}"


def percent(share: float, decimals: int = 1) -> str:
    return _("%(number)s%%") % {
        "number": number(100 * share, telling_decimals(100 * share, decimals))
    }


def period(code: str | int) -> str:
    text = code if isinstance(code, str) else period_code(code)
    return _("%(year)s Q%(quarter)s") % {"year": text[:4], "quarter": text[5:]}


def short_name(name: str) -> str:
    """Abbreviate the legal form in a company's name, as accountants do."""
    return _LEGAL_FORM.sub(lambda form: _LEGAL_FORMS.get(form[0].lower(), form[0]), name)


def folded(text: str) -> str:
    """Fold case and "ё" for searching: SQLite ignores case in Latin letters only."""
    return text.casefold().replace("ё", "е")
