"""Reads Rosstat's open data: 266 semicolon-separated fields, with no header and no year."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from companies.readers.formats.delimited import split_into_cells
from companies.readers.headers import meaning_of
from companies.readers.options import ReadOptions
from companies.readers.reading import Reading
from companies.readers.sheet import Column, Sheet
from companies.readers.tables.descriptions import no_period
from companies.readers.tables.layout import build_layout
from companies.readers.tables.rows import Table
from companies.readers.tables.wide import read_wide
from companies.statements.notices import gettext_noop as _

_BOTH_YEARS = """
1110 1120 1130 1140 1150 1160 1170 1180 1190 1100 1210 1220 1230 1240 1250 1260 1200 1600
1310 1320 1340 1350 1360 1370 1300 1410 1420 1430 1450 1400 1510 1520 1530 1540 1550 1500 1700
2110 2120 2100 2210 2220 2200 2310 2320 2330 2340 2350 2300 2410 2421 2430 2450 2460 2400
2510 2520 2500
"""
_CASH_FLOW = """
4110 4111 4112 4113 4119 4120 4121 4122 4123 4124 4129 4100
4210 4211 4212 4213 4214 4219 4220 4221 4222 4223 4224 4229 4200
4310 4311 4312 4313 4314 4319 4320 4321 4322 4323 4329 4300 4400 4490
"""
_CHANGES_IN_EQUITY, _USE_OF_FUNDS_AND_DATE = 79, 24
FIELDS = [
    *("name", "", "", "", "okved", "inn", "unit", "report_type"),
    *(code + year for code in _BOTH_YEARS.split() for year in "34"),
    *[""] * _CHANGES_IN_EQUITY,
    *(f"{code}3" for code in _CASH_FLOW.split()),
    *[""] * _USE_OF_FUNDS_AND_DATE,
]
_ROW = re.compile(
    rb"[^\r\n]*;[0-9]{5,12};38[345];[0-9]?(?:;[^;\r\n]*){%d}\r?$" % (len(FIELDS) - 8), re.M
)
_PLAIN_SEMICOLON, _GREEK_SEMICOLON = b";", "\u037e".encode()


def is_rosstat(utf8: bytes) -> bool:
    first_line = utf8[:20_000].lstrip().partition(b"\n")[0]
    return first_line.count(b";") >= len(FIELDS) - 1 and bool(_ROW.fullmatch(first_line))


def read_rosstat(utf8: bytes, options: ReadOptions) -> Reading:
    if options.period is None:
        raise no_period()
    sheet = _cells(utf8)
    # The fields of the forms that no method uses are known, so they are not reported as unknown.
    kept = [at for at, field in enumerate(FIELDS) if field]
    headers = [FIELDS[at] for at in kept]
    columns = [_names(sheet.columns[0]), *(sheet.columns[at] for at in kept[1:])]
    narrowed = Sheet("", columns, separator=";")
    layout = build_layout(narrowed, headers, [meaning_of(header) for header in headers], 0)
    assert layout
    assert sheet.widths is not None
    table = Table(narrowed, replace(layout, kind="rosstat"), options)
    table.filings["is_statutory"] = True
    template = _("The row does not have the 266 fields of Rosstat's layout.")
    table.skip(sheet.widths[table.rows] != len(FIELDS), "bad_row", template)
    reading = read_wide(table)
    return replace(reading, sources=[replace(source, headings=[]) for source in reading.sources])


def _cells(utf8: bytes) -> Sheet:
    """Split rows into cells. A semicolon in an unquoted name is found by counting the fields."""
    sheet = split_into_cells(utf8, ";", len(FIELDS), quoted=False)
    if sheet.widths is None or sheet.widths.max() == len(FIELDS):
        return sheet
    lines = utf8.splitlines()
    for row in np.flatnonzero(sheet.widths > len(FIELDS)).tolist():
        name, *fields = lines[row].rsplit(b";", len(FIELDS) - 1)
        if _ROW.fullmatch(lines[row]):
            lines[row] = b";".join([name.replace(_PLAIN_SEMICOLON, _GREEK_SEMICOLON), *fields])
    return split_into_cells(b"\n".join([*lines, b""]), ";", len(FIELDS), quoted=False)


def _names(column: Column) -> Column:
    """Unquote the names, which the files of later years quote, and restore their semicolons."""

    def plain(name: str) -> str:
        is_quoted = re.fullmatch(r'"(?:[^"]|"")*"', name)
        return (name[1:-1].replace('""', '"') if is_quoted else name).replace("\u037e", ";")

    return Column(pa.array(map(plain, column.texts.to_pylist()), pa.string()))
