"""Reads OpenDocument spreadsheets.

They are streamed here because calamine reads an error cell as empty, and unfolds a repeated row
before its size can be checked.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from companies.readers.limits import MAX_WORKBOOK_CELLS, check_table_size
from companies.readers.sheet import Sheet, sheet_of

CONTENT_PART = "content.xml"
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
Events = Iterator[tuple[str, Element]]


def read_ods(archive: ZipFile) -> Iterator[Sheet | str]:
    """Yield each visible sheet, and the name of each hidden one."""
    hidden_styles = set()
    with archive.open(CONTENT_PART) as xml:
        events = iter(iterparse(xml, ("start", "end"), forbid_dtd=True))
        for event, element in events:
            if (event, element.tag) == ("end", f"{_STYLE}style"):
                if any(part.get(f"{_TABLE}display") == "false" for part in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif (event, element.tag) == ("start", f"{_TABLE}table"):
                name, style = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name")
                sheet = sheet_of(name, _rows(events))
                yield name if style in hidden_styles else sheet


def _rows(events: Events) -> Iterator[list[object]]:
    """Yield a table's rows without the trailing empty ones: a sheet ends with a million."""
    count = empty = 0
    for event, element in events:
        if (event, element.tag) == ("end", f"{_TABLE}table"):
            return
        if (event, element.tag) == ("end", f"{_TABLE}table-row"):
            cells, times = _cells(element), int(element.get(f"{_TABLE}number-rows-repeated", 1))
            element.clear()
            count += times
            if not cells:
                empty += times
                continue
            check_table_size(count, len(cells), MAX_WORKBOOK_CELLS)
            yield from ([] for _row in range(empty))
            yield from (cells for _row in range(times))
            empty = 0


def _cells(row: Element) -> list[object]:
    cells: list[object] = []
    width = 0
    for cell in row:
        value, times = _value(cell), int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        width += times
        if value != "":
            check_table_size(1, width)
            cells += [""] * (width - times - len(cells)) + [value] * times
    return cells


def _value(cell: Element) -> object:
    text = "\n".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency") and not text.startswith(("#", "Err:")):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"][:10]
    return text if text or kind else cell.get(f"{_TABLE}formula", "")


def _text(paragraph: Element) -> str:
    for gap in paragraph.iter():
        if gap.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            gap.text = " "
    return "".join(paragraph.itertext())
