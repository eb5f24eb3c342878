"""Statements written in any way read back equal, and damage never escapes as a crash."""

import json
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from companies.statements.notices import UnreadableFileError
from tests.readers import writers
from tests.readers.test_tax_xml import FILES
from tests.support.builders import amounts, read
from tests.support.paths import DATA

TITLES = {
    "1210": "Запасы",
    "1600": "Активы всего",
    "1300": "Капитал и резервы",
    "2110": "Выручка",
    "2120": "Себестоимость продаж",
    "2400": "Чистая прибыль (убыток)",
}
SIGNED = ("1300", "2400")
COMPANIES = ["0100000011", "9900000024"]
UNITS = {"руб.": 1000, "тыс. руб.": 1, "млн руб.": Decimal("0.001")}
PERIODS = ["{}", "{}Q4", "Q4 {}", "4 кв. {}", "31.12.{}", "на 31 декабря {} г.", "{}-12-31"]
HEADERS = [str, "_{}".format, "line_{}".format, "стр. {}".format, TITLES.get]
# Separator, group mark, decimal mark.
STYLES = [(";", " ", ","), (";", "\u00a0", ","), ("\t", "", ","), (",", ",", "."), ("|", "", ".")]


@st.composite
def statements(draw):
    def amount(code):
        whole = draw(st.integers(-(10**8) if code in SIGNED else 1, 10**8))
        # With quarters no number is ambiguous, as 1,234 would be.
        return whole + Decimal(draw(st.sampled_from(["0.25", "0.5"])))

    companies = draw(st.lists(st.sampled_from(COMPANIES), min_size=1, unique=True))
    years = draw(st.lists(st.integers(2016, 2024), min_size=1, max_size=4, unique=True))
    return {(c, y): {code: amount(code) for code in TITLES} for c in companies for y in years}


def wide(cells, header, period, unit):
    rows = [[c, period(y), *lines.values()] for (c, y), lines in cells.items()]
    return [[f"Отчётность, {unit}"], [], ["ИНН", "Период", *map(header, TITLES)], *rows]


def long(cells, header, period, unit):
    rows = [
        [c, period(y), header(k), v, unit] for (c, y), ls in cells.items() for k, v in ls.items()
    ]
    return [["inn", "period", "line", "value", "unit"], *rows]


def named(cells, header, period, unit):
    companies, years = (list(dict.fromkeys(each)) for each in zip(*cells, strict=True))
    rows = [[c, *(v for y in years for v in cells[c, y].values())] for c in companies]
    return [["ИНН", *(f"{y}, {title}, {unit}" for y in years for title in TITLES.values())], *rows]


def form(cells, header, period, unit):
    companies, years = (list(dict.fromkeys(each)) for each in zip(*cells, strict=True))
    rows = []
    for company in companies:
        rows += [["ИНН", company], [f"Единица измерения: {unit}"], []]
        rows += [["Наименование показателя", "Код", *map(period, years)]]
        rows += [[t, k, *(cells[company, y][k] for y in years)] for k, t in TITLES.items()]
    return rows


@settings(max_examples=150)
@given(statements(), st.data())
def test_any_layout_encoding_and_number_style_reads_back(filed, data):
    def pick(options):
        return data.draw(st.sampled_from(list(options)))

    layout, unit = pick([wide, long, named, form]), pick(UNITS)
    separator, group_mark, decimal_mark = pick(STYLES)
    negative, cost_sign = pick(["-{}", "({})"]), pick([1, -1])
    write = pick([None, None, writers.as_xlsx, writers.as_xls, writers.as_ods])
    is_typed = write and pick([True, False])

    def spell(code, thousands):
        value = (thousands * UNITS[unit] * (cost_sign if code == "2120" else 1)).normalize()
        marks = str.maketrans({",": group_mark, ".": decimal_mark})
        digits = f"{abs(value):,f}".translate(marks)
        return float(value) if is_typed else negative.format(digits) if value < 0 else digits

    cells = {key: {c: spell(c, v) for c, v in lines.items()} for key, lines in filed.items()}
    rows = layout(cells, pick(HEADERS), pick(PERIODS).format, unit)
    encoding = pick(["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866"])
    content = write(rows) if write else writers.as_csv(rows, separator, encoding)
    content = writers.as_zip({"a": content}) if pick([False, False, True]) else content

    found = amounts(read(content), *TITLES)
    assert {key: [round(v, 5) for v in values] for key, values in found.items()} == {
        (c, f"{y}Q4"): [float(v) for v in lines.values()] for (c, y), lines in filed.items()
    }


TABLE = [["inn", "year", "1600", "2110"], ["A", 2024, 5.5, 7], ["B", 2023, 6, 8]]
REGISTER = {"period": "2024", "organizationInfo": {"inn": "0100000011"}}
REGISTER["typeCorrections"] = [{"correction": {"balance": {"current1600": 5, "previous1600": 4}}}]
WHOLE_FILES = [
    *(path.read_bytes() for path in sorted(DATA.rglob("*.csv"))),
    *(write(TABLE) for write in (writers.as_xlsx, writers.as_xls, writers.as_ods)),
    *(writers.as_parquet(TABLE), json.dumps([REGISTER]).encode(), FILES["5.08"], FILES["5.04"]),
    writers.as_zip({"a.xml": FILES["5.03"], "b.csv": writers.as_csv(TABLE)}),
]
SPLINTERS = [b"", b"\0", b"\xff", b'"', b"\n", b";", b",", b"<", b"[", b"-", b"9" * 400, b"e999"]


@settings(max_examples=600)
@given(st.integers(0, len(WHOLE_FILES) - 1), st.randoms(use_true_random=False))
def test_a_damaged_file_gives_a_result_or_a_refusal(which, random):
    content = WHOLE_FILES[which]
    for _blow in range(random.randint(1, 4)):
        at, splinter = random.randint(0, len(content)), random.choice(SPLINTERS)
        lost = random.choice([0, 1, len(splinter), 40, len(content)])
        content = content[:at] + splinter + content[at + lost :]
    try:
        reading = read(content)
    except UnreadableFileError as error:
        notices = [error.notice]
    else:
        assert len(reading.statements) > 0
        notices = reading.notices
    assert all(notice.message(str).strip() for notice in notices)
