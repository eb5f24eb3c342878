"""A company's statements side by side, as they were filed."""

from dataclasses import dataclass
from math import isnan

import numpy as np
from django.utils.translation import get_language

from companies.common.ui import formats
from companies.filings.wording import FORM_TITLES
from companies.statements.lines import LINES, Form, codes_of
from diagnostics.dossier.dossier import Dossier

PERIODS_SHOWN = 5


@dataclass(frozen=True)
class LineRow:
    """A statement line. Each cell has its amount as text, empty if unknown, and a derived flag."""

    code: str
    title: str
    number: str
    is_total: bool
    cells: list[tuple[str, bool]]


class StatementTables:
    def __init__(self, dossier: Dossier) -> None:
        rows = np.arange(dossier.row, -1, -1)[:PERIODS_SHOWN]
        self.statements = dossier.history.statements.take(rows)
        self.periods = self.statements.filings["period"].tolist()
        self.derived = [codes.split() for codes in self.statements.filings["derived"]]

    def forms(self) -> list[tuple[str, list[LineRow]]]:
        return [(str(title), self._rows(form)) for form, title in FORM_TITLES.items()]

    def _rows(self, form: Form) -> list[LineRow]:
        filled = (c for c in codes_of(form) if (np.abs(self.statements.line(c)) > 0).any())
        return [
            LineRow(
                code,
                LINES[code].title(get_language()),
                LINES[code].number,
                code.endswith("00"),
                [
                    ("" if isnan(value) else formats.amount(value), code in derived)
                    for value, derived in zip(self.statements.line(code), self.derived, strict=True)
                ],
            )
            for code in filled
        ]
