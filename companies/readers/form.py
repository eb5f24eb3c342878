"""Forms as programs and the state register print them: lines down, periods across."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from companies.readers.descriptions import no_period
from companies.readers.drafts import Document
from companies.readers.form_cells import Cell, drafts_of, units_of
from companies.readers.form_facts import Preamble, Runs
from companies.readers.form_heading import (
    FormHeader,
    PeriodColumn,
    facts_in,
    header_at,
    is_undated,
    mentions_auditor,
)
from companies.readers.headers import Field, is_amount, meaning_of, squeeze
from companies.readers.limits import MAX_FORM_ROWS, check_rows
from companies.readers.options import ANY_SHAPE, ReadOptions
from companies.readers.reading import Source
from companies.readers.sheet import Sheet
from companies.readers.table import BAD_PERIOD, UNUSED_COLUMNS, UNUSED_LINES
from companies.statements.lines import LINES, Form, is_money
from companies.statements.notices import Level, Notice, Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import (
    make_period,
    period_in_title,
    quarter_of,
    year_of,
)
from companies.statements.units import Unit, parse_unit, unit_in_title

# A statutory form has three columns at most. A table with more is a history of own filings.
_MOST_COMPARATIVE_COLUMNS = 3
_ROWS_SAMPLED, _LEAST_LINES = 200, 2
_OTHER_FORMS_CODE = re.compile(r"29[01]0|[36][0-9]{3}")
_AUDITOR_ROWS = 3
_FIGURE = re.compile(r"[-−–—(),.%\d\s]+")
_ENDS_IN_ROUBLES = re.compile(r"(?:^|, ?|\()(?:в )?(?:руб\w*\.?|rub|₽)\)?$", re.I | re.M)
_SECTION = re.compile(
    r"(?:раздел)?[iv1-5]{0,3}((?:вне)?оборотные|(?:долго|кратко)срочные)(?:активы|обязательства)"
)
# A published form has no codes, and uses some titles in two sections.
_BY_SECTION = {
    "внеоборотные": {"финансовыевложения": "1170"},
    "оборотные": {"финансовыевложения": "1240", "баланс": "1600"},
    "долгосрочные": {
        "заемныесредства": "1410",
        "оценочныеобязательства": "1430",
        "прочиеобязательства": "1450",
    },
    "краткосрочные": {
        "заемныесредства": "1510",
        "оценочныеобязательства": "1540",
        "прочиеобязательства": "1550",
        "баланс": "1700",
    },
}


def looks_like_form(sheet: Sheet, options: ReadOptions) -> bool:
    """Whether some column lists the lines of a statement."""
    for column in sheet.columns:
        texts = {column.text(row) for row in range(min(len(sheet), _ROWS_SAMPLED))}
        if sum(bool(_key_of(text, options)) for text in texts) >= _LEAST_LINES:
            return True
    return False


def read_forms(sheets: Sequence[Sheet], options: ReadOptions) -> Document | None:
    """None if no sheet has a form. The sheets of a workbook share the facts about its company."""
    scan = _Scan(options)
    for sheet in sheets:
        check_rows(len(sheet), MAX_FORM_ROWS)
        scan.read(sheet)
    if not scan.cells:
        if scan.saw_undated_columns:
            raise no_period()
        return None
    scan.runs.close(scan.preamble)
    notices = list(scan.notices)
    if scan.unused:
        listed = {"lines": ", ".join(map(excerpt, scan.unused))}
        notices.append(Notice(Level.WARNING, "unused_lines", UNUSED_LINES, listed))
    if scan.unused_columns:
        listed = {"columns": ", ".join(map(excerpt, scan.unused_columns))}
        notices.append(Notice(Level.WARNING, "unused_columns", UNUSED_COLUMNS, listed))
    units = units_of(scan.cells, scan.runs, notices)
    drafts = drafts_of(scan.cells, scan.runs, options, sheets[0].separator, notices)
    return Document(drafts, notices, Source("form", units=sorted(units)))


def _key_of(text: str, options: ReadOptions) -> str:
    meaning = meaning_of(text, options.indicators, options.mappings.get(ANY_SHAPE))
    is_plain = (
        meaning
        and is_amount(meaning.key)
        and not meaning.period
        and not re.fullmatch(r"\d{5}", text)
    )
    return meaning.key if meaning and is_plain else ""


class _Scan:
    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.runs, self.preamble, self.cells = Runs(options), Preamble(), list[Cell]()
        self.notices: list[Notice] = []
        self.unused: dict[str, None] = {}
        self.unused_columns: dict[str, None] = {}
        self.saw_undated_columns = False
        self.own_period: int | None = None
        self.section = ""

    def read(self, sheet: Sheet) -> None:
        rows = [sheet.row(index) for index in range(len(sheet))]
        header: FormHeader | None = None
        cells_before, is_known, auditor_until = len(self.cells), False, -1
        self.own_period, self.section = self.options.period, ""
        self.preamble.captions.append(sheet.name)
        for index, row in enumerate(rows):
            if not any(row):
                continue
            if title := _SECTION.fullmatch(squeeze("".join(row))):
                self.section = title[1]
            if header and self._read_line(sheet, index, row, header):
                continue
            auditor_until = index + _AUDITOR_ROWS if mentions_auditor(row) else auditor_until
            figures = (
                [c for column in header.columns for c in _under(row, column)] if header else []
            )
            # A debtor's name in a row of detail does not start another company's statements.
            is_detail = not self.preamble.facts and any(map(_FIGURE.fullmatch, figures))
            facts = facts_in(row, may_be_unlabelled=not is_detail and index > auditor_until)
            if index <= auditor_until:
                facts.pop("inn", None)
            found = header_at(rows, index, self.own_period)
            # Beside the INN, "Стр." is the number of the page.
            found = None if found and facts and not found.columns else found
            caption = " ".join(filter(None, row))
            if not (found and found.is_labelled) and not is_detail:
                self.own_period = self.options.period or period_in_title(caption) or self.own_period
            # Inside a table, amounts such as 2019 and 2020 in a row of detail are no header.
            if found and (found.is_labelled or not (header or facts)):
                header, is_known, auditor_until = found, True, -1
                self.saw_undated_columns |= not found.columns and is_undated(row)
                periods = {column.header for column in found.columns}
                self.preamble.captions += [cell for cell in row if cell and cell not in periods]
            elif facts:
                self.preamble.learn(facts)
                is_known = True
            elif header and is_detail:
                self._list_unused(row, header)
            else:
                self.saw_undated_columns |= is_undated(row)
                self.preamble.captions.append(caption)
        if len(self.cells) > cells_before:
            self.runs.close(self.preamble)
            self.preamble = Preamble()
        elif not is_known:
            self.notices.append(unused_sheet(sheet.name))

    def _line_key(self, row: list[str], header: FormHeader) -> str:
        labels = [cell for cell in row[: header.columns[0].first] if cell]
        if header.codes is None:
            codes = [label for label in labels if label in LINES]
            keys = (_key_of(label, self.options) for label in (*codes, *labels))
            in_section = (_BY_SECTION.get(self.section, {}).get(squeeze(each)) for each in labels)
            return next(filter(None, chain(keys, in_section)), "")
        if code := "".join(row[header.codes]):
            return _key_of(code, self.options)
        # A statutory title with no code is a heading, or detail of the line above it.
        keys = (_key_of(label, self.options) for label in labels)
        return next((k for k in keys if k and (k not in LINES or LINES[k].form is Form.NOTES)), "")

    def _periods(self, header: FormHeader, key: str) -> list[int]:
        """Under an interim title, "2024" and "2023" are the columns that the form prescribes."""
        periods, own = [column.period for column in header.columns], self.own_period
        if not own or year_of(max(periods)) != year_of(own) or not header.has_bare_years:
            return periods
        if key in LINES and LINES[key].is_flow and len(periods) <= 2:
            return [make_period(year_of(period), quarter_of(own)) for period in periods]
        return [min(period, own) for period in periods]

    def _read_line(self, sheet: Sheet, index: int, row: list[str], header: FormHeader) -> bool:
        key = self._line_key(row, header) if header.columns else ""
        if not key:
            return False
        run, self.preamble = self.runs.current(self.preamble), Preamble()
        if key in ("1100", "1400", "1600", "1700") and re.search("[0-9]", "".join(row)):
            self.section = ""
        periods = self._periods(header, key)
        latest = max(periods)
        has_comparatives = len(periods) <= _MOST_COMPARATIVE_COLUMNS and all(
            period == latest or year_of(period) < year_of(latest) for period in periods
        )
        row_unit = self._read_other_columns(sheet, row, header, key)
        for column, period in zip(header.columns, periods, strict=True):
            filled = [at for at in range(column.first, column.end) if row[at]]
            # Brackets may have cells of their own, but two numbers must not be run into one.
            figures = [at for at in filled if any(map(str.isdigit, row[at]))]
            text = ("" if len(figures) < 2 else " | ").join(row[at] for at in filled)
            numbers = sheet.columns[filled[0]].numbers if len(filled) == 1 else None
            self.cells.append(
                Cell(
                    run,
                    period,
                    latest if has_comparatives and period != latest else 0,
                    key,
                    text,
                    float("nan") if numbers is None else numbers[index],
                    self.options.unit or row_unit or self._stated_unit([column.header]),
                    Place(sheet.name, index + 1, excerpt(column.header)),
                )
            )
        return True

    def _read_other_columns(
        self, sheet: Sheet, row: list[str], header: FormHeader, key: str
    ) -> Unit | None:
        """The row's own unit, from its title or a column of units. Other columns are listed."""
        texts = [cell for cell in row[: header.columns[0].first] if any(map(str.isalpha, cell))]
        unit = None
        for column in header.others:
            text, meaning = " ".join(_under(row, column)), meaning_of(column.header)
            if meaning and meaning.key == Field.UNIT:
                unit = parse_unit(text)
                texts.append(text)
            elif _FIGURE.fullmatch(text) and squeeze(column.header) != "пояснения":
                self.unused_columns[column.header] = None
                _refuse_if_latest(column, header, sheet.name)
        return (unit or self._stated_unit(texts)) if is_money(key) else None

    def _stated_unit(self, texts: list[str]) -> Unit | None:
        return None if self.options.unit else _unit_in("\n".join(texts))

    def _list_unused(self, row: list[str], header: FormHeader) -> None:
        labels = [cell for cell in row[: header.columns[0].first] if cell]
        figures = (cell for column in header.columns for cell in _under(row, column))
        is_numbering = all(len(cell) < 2 for cell in row)
        if labels and not is_numbering and any(re.search("[1-9]", cell) for cell in figures):
            is_other_form = any(map(_OTHER_FORMS_CODE.fullmatch, labels))
            self.unused |= {} if is_other_form else {labels[-1]: None}


@lru_cache(maxsize=4096)
def _unit_in(text: str) -> Unit | None:
    # A title may speak of roubles without being in them, as in "на счетах в рублях".
    unit = unit_in_title(text)
    return unit if unit is not Unit.ONE or _ENDS_IN_ROUBLES.search(text) else None


def _under(row: list[str], column: PeriodColumn) -> list[str]:
    return [cell for cell in row[column.first : column.end] if cell]


def _refuse_if_latest(column: PeriodColumn, header: FormHeader, sheet: str) -> None:
    """Without a form's own column, such as 30 November, its comparatives would pass for filings."""
    dated = re.fullmatch(r"(?:[нз]а .*|[0-9.]{6})(20[0-9]{2})\D*", column.header, re.I)
    if dated and int(dated[1]) > year_of(max(each.period for each in header.columns)):
        raise refusal("bad_period", BAD_PERIOD, place=Place(sheet), text=excerpt(column.header))


def unused_sheet(name: str) -> Notice:
    template = _("The sheet has no table of statements, so it was not read.")
    return Notice(Level.WARNING, "unused_sheet", template, {}, Place(name))
