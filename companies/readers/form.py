"""Forms as programs and the state register print them: lines down, periods across."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa

from companies.readers.descriptions import SIMPLIFIED_BY_FORM, no_period
from companies.readers.drafts import BLANK, Document, Draft, Filer
from companies.readers.form_heading import FormHeader, facts_in, header_at, is_undated
from companies.readers.headers import is_amount, meaning_of
from companies.readers.limits import MAX_FORM_ROWS, check_rows
from companies.readers.numbers import read_numbers
from companies.readers.options import ANY_SHAPE, ReadOptions
from companies.readers.reading import Source
from companies.readers.sheet import Column, Sheet
from companies.readers.table import UNUSED_LINES
from companies.statements.identities import omitted_zero_lines
from companies.statements.lines import LINES, Form
from companies.statements.notices import Level, Notice, Place, excerpt
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code, period_in_title
from companies.statements.units import ASSUMED_UNIT, Unit, parse_unit, unclear_unit, unit_in_title

# A statutory form has three columns at most. A table with more is a history of own filings.
_MOST_COMPARATIVE_COLUMNS = 3
_ROWS_SAMPLED, _LEAST_LINES = 200, 2
_OTHER_FORMS_CODE = re.compile(r"29[01]0|[36][0-9]{3}")
_NOT_A_NUMBER = _("“%(text)s” is not a number, so the whole filing is skipped.")
_TWO_VALUES = _("This line is given twice with different values, so the whole filing is skipped.")


@dataclass
class _Company:
    """The facts above a run of tables, and the other text there, which may name a unit."""

    facts: dict[str, str] = field(default_factory=dict)
    captions: list[str] = field(default_factory=list)
    has_lines: bool = False


@dataclass(frozen=True)
class _Cell:
    company: int
    period: int
    comparative_of: int
    key: str
    text: str
    number: float
    place: Place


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
    notices = list(scan.notices)
    if scan.unused:
        listed = {"lines": ", ".join(map(excerpt, scan.unused))}
        notices.append(Notice(Level.WARNING, "unused_lines", UNUSED_LINES, listed))
    filers = {n: _filer(c, options, notices) for n, c in enumerate(scan.companies) if c.has_lines}
    drafts = _drafts(scan.cells, filers, options, sheets[0].separator, notices)
    return Document(
        drafts, notices, Source("form", units=sorted({f.unit for f in filers.values()}))
    )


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
        self.companies, self.cells = [_Company()], list[_Cell]()
        self.notices: list[Notice] = []
        self.unused: dict[str, None] = {}
        self.saw_undated_columns = False

    def read(self, sheet: Sheet) -> None:
        rows = [sheet.row(index) for index in range(len(sheet))]
        header: FormHeader | None = None
        own_period, cells_before, is_known = self.options.period, len(self.cells), False
        for index, row in enumerate(rows):
            if not any(row) or (header and self._read_line(sheet, index, row, header)):
                continue
            found = header_at(rows, index, own_period)
            # Inside a table, amounts such as 2019 and 2020 in a row of detail are no header.
            if found and (found.is_labelled or not (header or facts_in(row))):
                header, is_known = found, True
                self.saw_undated_columns |= not found.columns and is_undated(row)
                self.companies[-1].captions += [cell for cell in row if cell]
            elif facts := facts_in(row):
                self._learn(facts)
                is_known = True
            elif header and any(any(row[c.first : c.end]) for c in header.columns):
                self._list_unused(row, header)
            else:
                caption = " ".join(filter(None, row))
                own_period = self.options.period or period_in_title(caption) or own_period
                self.saw_undated_columns |= is_undated(row)
                self.companies[-1].captions += [] if header else [caption]
        if len(self.cells) == cells_before and not is_known:
            self.notices.append(unused_sheet(sheet.name))

    def _learn(self, facts: dict[str, str]) -> None:
        company = self.companies[-1]
        is_another = any(
            company.facts.get(key, facts[key]) != facts[key]
            for key in facts.keys() & {"inn", "name"}
        )
        if company.has_lines and is_another:
            self.companies.append(company := _Company())
        company.facts = facts | company.facts

    def _line_key(self, row: list[str], header: FormHeader) -> str:
        labels = [cell for cell in row[: header.columns[0].first] if cell]
        if header.code_column is None:
            codes = [label for label in labels if label in LINES]
            return next(
                filter(None, (_key_of(label, self.options) for label in (*codes, *labels))), ""
            )
        if code := "".join(row[header.code_column : header.columns[0].first]):
            return _key_of(code, self.options)
        # A statutory title with no code is a heading, or detail of the line above it.
        keys = filter(None, (_key_of(label, self.options) for label in labels))
        return next((key for key in keys if key not in LINES or LINES[key].form is Form.NOTES), "")

    def _read_line(self, sheet: Sheet, index: int, row: list[str], header: FormHeader) -> bool:
        key = self._line_key(row, header) if header.columns else ""
        if not key:
            return False
        self.companies[-1].has_lines = True
        latest = max(column.period for column in header.columns)
        has_comparatives = len(header.columns) <= _MOST_COMPARATIVE_COLUMNS
        for column in header.columns:
            filled = [at for at in range(column.first, column.end) if row[at]]
            # Brackets may have cells of their own, but two numbers must not be run into one.
            figures = [at for at in filled if any(map(str.isdigit, row[at]))]
            text = ("" if len(figures) < 2 else " | ").join(row[at] for at in filled)
            numbers = sheet.columns[filled[0]].numbers if len(filled) == 1 else None
            self.cells.append(
                _Cell(
                    len(self.companies) - 1,
                    column.period,
                    latest if has_comparatives and column.period != latest else 0,
                    key,
                    text,
                    float("nan") if numbers is None else numbers[index],
                    Place(sheet.name, index + 1, excerpt(column.header)),
                )
            )
        return True

    def _list_unused(self, row: list[str], header: FormHeader) -> None:
        labels = [cell for cell in row[: header.columns[0].first] if cell]
        figures = (cell for column in header.columns for cell in row[column.first : column.end])
        is_numbering = all(len(cell) < 2 for cell in row)
        if labels and not is_numbering and any(re.search("[1-9]", cell) for cell in figures):
            self.unused |= {} if _OTHER_FORMS_CODE.fullmatch(labels[-1]) else {labels[-1]: None}


def unused_sheet(name: str) -> Notice:
    template = _("The sheet has no table of statements, so it was not read.")
    return Notice(Level.WARNING, "unused_sheet", template, {}, Place(name))


def _filer(company: _Company, options: ReadOptions, notices: list[Notice]) -> Filer:
    facts = company.facts
    unit = options.unit or parse_unit(facts.get("unit", ""))
    if unit is None and "unit" in facts:
        raise unclear_unit()
    if (unit := unit or unit_in_title("\n".join(company.captions))) is None:
        notices.append(Notice(Level.INFO, "assumed_unit", ASSUMED_UNIT))
    inn = facts.get("inn", "").replace(" ", "")
    filer = Filer.tidied(inn, facts.get("name", ""), facts.get("industry", ""), options)
    return replace(
        filer, unit=unit or Unit.THOUSAND, simplified=SIMPLIFIED_BY_FORM.get(facts.get("form", ""))
    )


def _drafts(
    cells: list[_Cell],
    filers: dict[int, Filer],
    options: ReadOptions,
    separator: str,
    notices: list[Notice],
) -> list[Draft]:
    kinds = {
        ratio: [c for c in cells if (c.key in options.indicators) == ratio]
        for ratio in (False, True)
    }
    columns = {
        ratio: Column(
            pa.array([c.text for c in own], pa.string()),
            pa.array([c.number for c in own], pa.float64()).to_numpy(),
        )
        for ratio, own in kinds.items()
    }
    numbers = read_numbers(
        columns, {True}, options.decimal, separator, lambda r, at: kinds[r][at].place
    )
    drafts: dict[tuple[int, int, int], Draft] = {}
    spoiled = set()
    for ratio, read in numbers.items():
        for cell, value, is_blank, is_invalid in zip(
            kinds[ratio], *vars(read).values(), strict=True
        ):
            slot, filer = (cell.company, cell.period, cell.comparative_of), filers[cell.company]
            draft = drafts.setdefault(slot, Draft(filer, *slot[1:], replace(cell.place, column="")))
            before = draft.cells.get(cell.key)
            if is_invalid or not (is_blank or before is BLANK or before == value):
                spoiled.add(slot)
                code, template = (
                    ("bad_number", _NOT_A_NUMBER) if is_invalid else ("conflict", _TWO_VALUES)
                )
                values = {"text": excerpt(cell.text)}
                notices.append(
                    Notice(
                        Level.SKIPPED,
                        code,
                        template,
                        values,
                        cell.place,
                        filer.company,
                        period_code(cell.period),
                    )
                )
            draft.cells[cell.key] = before if is_blank else float(value)
    for draft in drafts.values():
        draft.cells.update(dict.fromkeys(omitted_zero_lines(draft.cells), BLANK))
    return [draft for slot, draft in drafts.items() if slot not in spoiled]
