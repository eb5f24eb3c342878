"""Reads xlsx workbooks."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, repeat
from pathlib import PurePosixPath
from zipfile import ZipFile

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from companies.readers.limits import MAX_WORKBOOK_CELLS, check_table_size
from companies.readers.sheet import Sheet, sheet_of

WORKBOOK_PART = "xl/workbook.xml"
_CHUNK_BYTES = 1 << 24
_PREFIXED_TAG = re.compile(rb"<(/?)[\w.-]+:")
_REFERENCE = rb'\br="([A-Z]{1,3})([0-9]{1,7})"'
_ERROR_CELL = re.compile(rb'<c\b(?=[^>]*\bt="e")[^>]*' + _REFERENCE + rb".*?<v>([^<]*)", re.DOTALL)
_UNSAVED_FORMULA = re.compile(
    rb'<c\b(?![^>]*\bt="str")[^>]*' + _REFERENCE + rb"[^>]*><f\b[^>]*(?:/>|>([^<]*)</f>)"
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_FILLED_CELL = re.compile(rb"<c\b[^>]*?" + _REFERENCE + rb"[^>]*(?<!/)>")

Faults = dict[int, dict[int, str]]


def read_xlsx(content: bytes, archive: ZipFile) -> Iterator[Sheet | str]:
    """Yield each visible sheet, and the name of each hidden one."""
    paths = _sheet_paths(archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.visible != SheetVisibleEnum.Visible:
            yield about.name
            continue
        faults = _inspect(archive, paths[about.name])
        cells = workbook.get_sheet_by_name(about.name)
        margin = [""] * (cells.start[1] if cells.start else 0)
        rows = (margin + row for row in cells.iter_rows()) if cells.start else iter(())
        merges = defaultdict(list)
        for (top, left), (bottom, _right) in cells.merged_cell_ranges or ():
            merges[left].append((top, bottom))
        yield replace(sheet_of(about.name, _with_faults(rows, faults)), merges=merges)


def _sheet_paths(archive: ZipFile) -> dict[str, str]:
    relationships = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in relationships}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read(WORKBOOK_PART)).iterfind(".//{*}sheet"):
        link = next((value for name, value in sheet.attrib.items() if name.endswith("}id")), "")
        paths[sheet.attrib["name"]] = str(PurePosixPath("/xl", targets[link]))[1:]
    return paths


def _inspect(archive: ZipFile, path: str) -> Faults:
    """Find the cells that calamine reports as empty although they are not, and check the size.

    An error such as #REF!, or a formula saved without its result, would otherwise be read as 0.
    """
    faults: Faults = defaultdict(dict)
    rows = columns = 1
    for xml in _whole_rows(archive, path):
        # Calamine allocates the whole rectangle, so one far cell can ask for gigabytes.
        filled = _FILLED_CELL.findall(xml)
        columns = max(
            [columns, *(_column_index(letters) + 1 for letters in {c[0] for c in filled})]
        )
        rows = max([rows, *map(int, {cell[1] for cell in filled})])
        check_table_size(rows, columns, MAX_WORKBOOK_CELLS)
        if b't="e"' in xml:
            for letters, number, error in _ERROR_CELL.findall(xml):
                faults[int(number) - 1][_column_index(letters)] = error.decode()
        if b"<f" in xml:
            for letters, number, formula in _UNSAVED_FORMULA.findall(xml):
                faults[int(number) - 1][_column_index(letters)] = "=" + formula.decode()
    return faults


def _whole_rows(archive: ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as member:
        rest = b""
        while chunk := member.read(_CHUNK_BYTES):
            xml = rest[-_CHUNK_BYTES:] + chunk
            xml = _PREFIXED_TAG.sub(rb"<\1", xml) if b":row" in xml else xml
            rows, _end, rest = xml.rpartition(b"</row>")
            yield rows
        yield rest


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _with_faults(rows: Iterable[Sequence[object]], faults: Faults) -> Iterator[Sequence[object]]:
    last_fault = max(faults, default=-1)
    for index, row in enumerate(chain(rows, repeat(None))):
        if row is None and index > last_fault:
            return
        cells = list(row or ())
        for column, text in faults.get(index, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        yield cells
