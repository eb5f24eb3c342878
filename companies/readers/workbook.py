"""Excel workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import PurePosixPath

import numpy as np
import pyarrow as pa
from defusedxml import ElementTree
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from companies.readers.limits import check_table_size, check_unpacked_size
from companies.readers.sheet import Column, Sheet
from companies.statements.notices import Level, Notice, Place, refusal
from companies.statements.notices import gettext_noop as _

_RELATIONSHIP_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_CHUNK_BYTES = 1 << 24
_REFERENCE = rb'\br="([A-Z]{1,3})([0-9]{1,7})"'
_ERROR_CELL = re.compile(rb'<c\b(?=[^>]*\bt="e")[^>]*' + _REFERENCE + rb".*?<v>([^<]*)", re.DOTALL)
_UNSAVED_FORMULA = re.compile(
    rb'<c\b(?![^>]*\bt="str")[^>]*' + _REFERENCE + rb"[^>]*><f\b[^>]*(?:/>|>([^<]*)</f>)"
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_FAR_CELL = re.compile(rb'<c r="([A-Z]{3})([0-9]+)"[^>]*[^/]>')
_LAST_ROW = re.compile(rb'.*<c r="[A-Z]+([0-9]+)"[^>]*[^/]>', re.DOTALL)

Faults = dict[tuple[int, int], str]


def read_workbook(content: bytes) -> tuple[list[Sheet], list[Notice]]:
    try:
        return _read(content)
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        EOFError,
        KeyError,
        NotImplementedError,
        RuntimeError,
        ValueError,
    ) as error:
        raise refusal(
            "bad_workbook",
            _("This is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV."),
        ) from error


def _read(content: bytes) -> tuple[list[Sheet], list[Notice]]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_unpacked_size(sum(member.file_size for member in archive.infolist()))
    paths = _sheet_paths(archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, notices = [], []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.visible != SheetVisibleEnum.Visible:
            template = _("The sheet is hidden, so it was not read.")
            notices.append(Notice(Level.WARNING, "hidden_sheet", template, {}, Place(about.name)))
            continue
        faults = _inspect(archive, paths[about.name])
        rows = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
        sheets.append(Sheet(about.name, _columns(rows, faults)))
    return sheets, notices


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    relationships = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in relationships}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return {
        sheet.attrib["name"]: str(PurePosixPath("/xl", targets[sheet.attrib[_RELATIONSHIP_ID]]))[1:]
        for sheet in sheets
    }


def _inspect(archive: zipfile.ZipFile, path: str) -> Faults:
    """Find the cells that calamine reports as empty although they are not, and check the size.

    An error such as #REF!, or a formula saved without its result, would otherwise be read as 0.
    """
    faults: Faults = {}
    rows = columns = 1
    for xml in _whole_rows(archive, path):
        if b't="e"' in xml:
            for letters, number, error in _ERROR_CELL.findall(xml):
                faults[int(number) - 1, _column_index(letters)] = error.decode()
        if b"<f" in xml:
            for letters, number, formula in _UNSAVED_FORMULA.findall(xml):
                faults[int(number) - 1, _column_index(letters)] = "=" + formula.decode()
        # Calamine allocates the whole rectangle, so one far cell can ask for gigabytes.
        columns = max([columns, *(_column_index(far) + 1 for far, _row in _FAR_CELL.findall(xml))])
        if last := _LAST_ROW.match(xml):
            rows = max(rows, int(last[1]))
        check_table_size(rows, columns)
    return faults


def _whole_rows(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as member:
        rest = b""
        while chunk := member.read(_CHUNK_BYTES):
            rows, _end, rest = (rest[-_CHUNK_BYTES:] + chunk).rpartition(b"</row>")
            yield rows
        yield rest


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _columns(rows: Sequence[Sequence[object]], faults: Faults) -> list[Column]:
    grid = [list(cells) for cells in zip(*rows, strict=True)]
    height = max([len(rows), *(row + 1 for row, _column in faults)])
    width = max([len(grid), *(column + 1 for _row, column in faults)])
    check_table_size(height, width)
    grid = [cells + [""] * (height - len(cells)) for cells in grid + [[]] * (width - len(grid))]
    for (row, column), text in faults.items():
        grid[column][row] = text
    return [
        Column(
            pa.array([_text(cell) for cell in cells], pa.string()),
            np.array([cell if type(cell) in (int, float) else np.nan for cell in cells], float),
        )
        for cells in grid
    ]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) else str(cell)
