"""Reads forms as programs and the state register print them: lines down, periods across."""

import re
from collections.abc import Sequence
from functools import lru_cache, partial

from companies.readers.drafts import Document
from companies.readers.headers import Field, meaning_of, squeeze
from companies.readers.limits import MAX_FORM_ROWS, check_rows
from companies.readers.options import ReadOptions
from companies.readers.printed_forms.cells import Cell, drafts_of, units_of
from companies.readers.printed_forms.columns import (
    FormHeader,
    PeriodColumn,
    header_at,
    is_undated,
    one_under_another,
)
from companies.readers.printed_forms.facts import Preamble, Runs
from companies.readers.printed_forms.heading import facts_in, facts_under, mentions_auditor
from companies.readers.printed_forms.lines import (
    Lines,
    is_of_simplified_form,
    is_unsigned_loss,
    key_of,
)
from companies.readers.reading import Source
from companies.readers.sheet import Sheet
from companies.readers.tables.descriptions import no_period
from companies.readers.tables.rows import BAD_PERIOD, UNUSED_COLUMNS, UNUSED_LINES
from companies.statements.lines import LINES, is_money
from companies.statements.notices import Level, Notice, Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import (
    QUARTERS_IN_YEAR,
    make_period,
    period_in_name,
    period_in_title,
    quarter_in_title,
    quarter_of,
    unread_year_in_title,
    year_of,
)
from companies.statements.units import Unit, parse_unit, unit_in_title

# A statutory form has three columns at most. A table with more is a history of own filings.
_MOST_COMPARATIVE_COLUMNS = 3
_ROWS_SAMPLED, _LEAST_LINES = 200, 2
_OTHER_FORMS_CODE = re.compile(r"29[01]0|[36][0-9]{3}")
_AUDITOR_ROWS = 3
_SIMPLIFIED_FORM = "0710096"
_FIGURE = re.compile(r"[-−–—(),.%\d\s]+")
_ENDS_IN_ROUBLES = re.compile(r"(?:^|, ?|\()(?:в )?(?:руб\w*\.?|rub|₽)\)?$", re.I | re.M)


def looks_like_form(sheet: Sheet, options: ReadOptions) -> bool:
    """Return whether some column lists the lines of a statement."""
    for column in sheet.columns:
        texts = {column.text(row) for row in range(min(len(sheet), _ROWS_SAMPLED))}
        if sum(bool(key_of(text, options)) for text in texts) >= _LEAST_LINES:
            return True
    return False


def read_forms(sheets: Sequence[Sheet], options: ReadOptions) -> Document | None:
    """Read the sheets' forms as one document, or return None. Sheets share company details."""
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


class _Scan:
    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.runs, self.preamble, self.cells = Runs(options), Preamble(), list[Cell]()
        self.notices: list[Notice] = []
        self.unused: dict[str, None] = {}
        self.unused_columns: dict[str, None] = {}
        self.saw_undated_columns = False
        self.own_period: int | None = None
        self.own_quarter: int | None = None
        self.unread_year: int | None = None

    def read(self, sheet: Sheet) -> None:
        numbered = one_under_another(
            [sheet.row(index) for index in range(len(sheet))], partial(key_of, options=self.options)
        )
        rows, lines = [row for _number, row in numbered], Lines(self.options)
        header: FormHeader | None = None
        cells_before, is_known, auditor_until, in_table = len(self.cells), False, -1, False
        self.own_period = self.options.period or period_in_name(sheet.name)
        self.own_quarter = self.unread_year = None
        self.preamble.captions.append(sheet.name)
        for index, (number, row) in enumerate(numbered):
            if not any(row):
                continue
            if (key := lines.key(row, header)) and header:
                self._read_line(sheet, number, row, header, key)
                in_table = True
                continue
            auditor_until = index + _AUDITOR_ROWS if mentions_auditor(row) else auditor_until
            # A debtor's name in a row of detail does not start another company's statements.
            is_detail = in_table and any(
                map(_FIGURE.fullmatch, header.figures(row) if header else ())
            )
            facts = facts_in(row, may_be_unlabelled=not is_detail and index > auditor_until)
            facts = facts or facts_under(row, rows[min(index + 1, len(rows) - 1)])
            if index <= auditor_until:
                facts.pop("inn", None)
            found = header_at(rows, index, self.own_period)
            # Beside the INN, "Стр." is the number of the page.
            found = None if found and facts and not found.columns else found
            caption = " ".join(filter(None, row))
            if not (found and found.is_labelled) and not is_detail:
                self._read_title(caption)
            # Inside a table, amounts such as 2019 and 2020 in a row of detail are no header.
            if found and (found.is_labelled or not (header or facts)):
                header, is_known, auditor_until, in_table = found, True, -1, True
                self.saw_undated_columns |= not found.columns and is_undated(row)
                periods = {column.header for column in found.columns}
                self.preamble.captions += [cell for cell in row if cell and cell not in periods]
            elif facts:
                self.preamble.learn(facts)
                is_known, in_table = True, False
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

    def _read_title(self, caption: str) -> None:
        self.own_period = self.options.period or period_in_title(caption) or self.own_period
        self.own_quarter = quarter_in_title(caption) or self.own_quarter
        self.unread_year = unread_year_in_title(caption) or self.unread_year

    def _periods(self, header: FormHeader, key: str) -> list[int]:
        """Return the columns' periods.

        Under an interim title, bare years follow the form's rules.
        """
        periods, own = [column.period for column in header.columns], self.own_period
        if not header.has_bare_years:
            return periods
        year = year_of(max(periods))
        if (
            year == self.unread_year
            and own in (None, make_period(year))
            and not self.options.period
        ):
            raise no_period()
        own = own or make_period(year, self.own_quarter or QUARTERS_IN_YEAR)
        if year != year_of(own):
            return periods
        if key in LINES and LINES[key].is_flow and len(periods) <= 2:
            return [make_period(year_of(period), quarter_of(own)) for period in periods]
        return [min(period, own) for period in periods]

    def _read_line(
        self, sheet: Sheet, index: int, row: list[str], header: FormHeader, key: str
    ) -> None:
        run, self.preamble = self.runs.current(self.preamble), Preamble()
        if is_of_simplified_form(header.labels(row)):
            self.runs.learn(run, {"form": _SIMPLIFIED_FORM})
        sign = -1 if is_unsigned_loss(key, header.labels(row), header.figures(row)) else 1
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
                    sign,
                )
            )

    def _read_other_columns(
        self, sheet: Sheet, row: list[str], header: FormHeader, key: str
    ) -> Unit | None:
        """Return the row's unit, from its title or a unit column, and note the unused columns."""
        texts = [cell for cell in header.labels(row) if any(map(str.isalpha, cell))]
        unit = None
        for column in header.others:
            text, meaning = " ".join(column.cells(row)), meaning_of(column.header)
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
        labels, figures = header.labels(row), header.figures(row)
        is_numbering = all(len(cell) < 2 for cell in row)
        if labels and not is_numbering and any(re.search("[1-9]", cell) for cell in figures):
            is_other_form = any(map(_OTHER_FORMS_CODE.fullmatch, labels))
            self.unused |= {} if is_other_form else {labels[-1]: None}


@lru_cache(maxsize=4096)
def _unit_in(text: str) -> Unit | None:
    # A title may speak of roubles without being in them, as in "на счетах в рублях".
    unit = unit_in_title(text)
    return unit if unit is not Unit.ONE or _ENDS_IN_ROUBLES.search(text) else None


def _refuse_if_latest(column: PeriodColumn, header: FormHeader, sheet: str) -> None:
    """Refuse a form whose latest column, such as 30 November, is not a period.

    Without that column, its comparatives would pass for filings.
    """
    dated = re.fullmatch(r"(?:[нз]а .*|[0-9.]{6})(20[0-9]{2})\D*", column.header, re.I)
    if dated and int(dated[1]) > year_of(max(each.period for each in header.columns)):
        raise refusal("bad_period", BAD_PERIOD, place=Place(sheet), text=excerpt(column.header))


def unused_sheet(name: str) -> Notice:
    template = _("The sheet has no table of statements, so it was not read.")
    return Notice(Level.WARNING, "unused_sheet", template, {}, Place(name))
