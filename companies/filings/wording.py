"""Titles of lines, columns and data warnings in the reader's language."""

from collections.abc import Mapping

from django.utils.translation import get_language, gettext, gettext_lazy

from companies.filings.indicators import Importable
from companies.readers.headers import Field
from companies.statements.checks import TITLES
from companies.statements.lines import LINES, Form, codes_of

FORM_TITLES = {
    Form.BALANCE: gettext_lazy("Balance sheet"),
    Form.PROFIT_AND_LOSS: gettext_lazy("Profit and loss"),
    Form.CASH_FLOW: gettext_lazy("Cash flow"),
    Form.NOTES: gettext_lazy("Notes"),
}
_FIELD_TITLES = {
    Field.INN: gettext_lazy("INN"),
    Field.COMPANY: gettext_lazy("Company"),
    Field.NAME: gettext_lazy("Name"),
    Field.INDUSTRY: gettext_lazy("Industry"),
    Field.PERIOD: gettext_lazy("Period"),
    Field.YEAR: gettext_lazy("Year"),
    Field.QUARTER: gettext_lazy("Quarter"),
    Field.DATE: gettext_lazy("Date"),
    Field.UNIT: gettext_lazy("Unit"),
    Field.FORM: gettext_lazy("Full or simplified form"),
    Field.LINE: gettext_lazy("The line of each row"),
    Field.VALUE: gettext_lazy("The amount of each row"),
}


def line_title(key: str, indicators: Mapping[str, Importable]) -> str:
    if key in LINES:
        return LINES[key].title(get_language())
    return gettext(indicators[key].title) if key in indicators else key


def column_choices(indicators: Mapping[str, Importable]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Return every meaning that a column can be given, in groups."""

    def numbered(code: str) -> tuple[str, str]:
        return code, f"{LINES[code].number} {line_title(code, indicators)}".strip()

    return [
        (gettext("Details"), [(field.value, str(title)) for field, title in _FIELD_TITLES.items()]),
        *(
            (str(title), [numbered(c) for c in codes_of(form)])
            for form, title in FORM_TITLES.items()
        ),
        (gettext("Indicators"), [(key, line_title(key, indicators)) for key in indicators]),
    ]


def describe_doubts(codes: str) -> str:
    return "; ".join(gettext(TITLES[code]) for code in codes.split())
