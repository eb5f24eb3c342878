"""Reads the XML that accounting programs send to the tax service, but never its signatory."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from companies.readers.drafts import BLANK, Document, Draft, Filer, parse_amount, read_documents
from companies.readers.formats.tax_paths import FULL_FORM, SIMPLIFIED_FORM, SIMPLIFIED_WRITE_INS
from companies.readers.limits import MAX_DOCUMENT_NESTING, too_deep
from companies.readers.options import ReadOptions
from companies.readers.reading import Source
from companies.readers.tables.descriptions import SIMPLIFIED_BY_FORM, no_period
from companies.statements.identities import mismatches
from companies.statements.industries import SECOND_EDITION
from companies.statements.lines import LINES, Form
from companies.statements.notices import Level, Notice, Place, excerpt, refusal
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR, parse_period, year_end_before
from companies.statements.units import ASSUMED_UNIT, Unit, parse_unit, unclear_unit

_SIMPLIFIED_BY_VERSION = {"5.03": True, "5.04": True, "5.08": False, "5.09": False, "5.10": False}
_QUARTER_BY_CODE = {"34": 4, "90": 4, "94": 4, "91": 1, "92": 2, "93": 3}
_PART_YEAR = _("This is a company's first or last year, so its flows may not cover twelve months.")
_UNCONFIRMED = _(
    "Period code %(code)s is read as %(months)s months. That meaning is not confirmed, so check it."
)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*>")
# A header such as "<ИНН>" ends at a separator, where a tag is followed by another, or by nothing.
_MARKUP = re.compile(rb"<[?!]|<[^\s<>;,|=0-9][^\s<>;,|]*(?:\s+[^\s<>=]+\s*=|\s*/?>\s*(?:<|&|$))")
_WEB_PAGE = re.compile(rb"<(?:!doctype html|html|table)\b|:office:spreadsheet\b", re.I)
_WRITE_IN = re.compile(r"ВписПоказ([0-9]{4})")
_NOT_FOR_PROFIT_LACKS = ("1310", "1320", "1340", "1350", "1360", "1370")

Notices = list[Notice]
Lines = list[tuple[str, str, Element]]


def is_markup(opening: bytes) -> bool:
    return bool(_MARKUP.match(opening)) and not re.match(rb"<[^<>=]*>\t+<[^<>=]*>\t", opening)


def read_tax_xml(utf8: bytes, options: ReadOptions) -> Document:
    # Programs give both the extension xls, and Excel opens them.
    if _WEB_PAGE.search(utf8, 0, 4096):
        template = _("This is a web page or an XML spreadsheet. Open it and save it as xlsx.")
        raise refusal("web_page", template)
    root = _parse(utf8)
    document = root.find("Документ")
    if root.tag != "Файл" or document is None or not any(_forms(document)):
        template = _("This XML is not a financial statement in the tax service's format.")
        raise refusal("unknown_xml", template)
    notices: Notices = []
    filer, period = _filer(root, document, options, notices), _period(document, options, notices)
    paths = SIMPLIFIED_FORM if filer.simplified else FULL_FORM
    elements = [
        found
        for form in _forms(document)
        for found in _walk(form, form.tag.replace("ПрибУб", "ФинРез"))
    ]
    lines = [(paths[path], path, element) for path, element in elements if path in paths]
    codes = set(paths.values())
    if any(path.endswith("ЦелевФин") for _code, path, _element in lines):
        codes -= set(_NOT_FOR_PROFIT_LACKS)

    source = Source("xml", units=[filer.unit])
    plain = Document(_drafts(filer, period, codes, lines), notices, source)
    write_ins = list(_write_ins(elements, codes, bool(filer.simplified)))
    if not write_ins:
        return plain
    return _better_balanced(
        replace(plain, drafts=_drafts(filer, period, codes, lines + write_ins)), plain
    )


def _parse(utf8: bytes) -> Element:
    """Parse the XML without its declaration, whose encoding no longer holds after decoding."""
    declared = _DECLARATION.match(utf8)
    body, depth = utf8[declared.end() :] if declared else utf8, 0
    try:
        for event, element in iterparse(io.BytesIO(body), ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            element.tag = element.tag.rpartition("}")[2]
            if depth > MAX_DOCUMENT_NESTING:
                raise too_deep()
    except DefusedXmlException as error:
        template = _("The XML declares a document type or entities, which statements never do.")
        raise refusal("xml_entities", template) from error
    except ParseError as error:
        place = Place(row=error.position[0])
        raise refusal("bad_xml", _("The XML is damaged or cut short."), place=place) from error
    return element


def _forms(document: Element) -> Iterator[Element]:
    return (form for form in document if form.tag in ("Баланс", "ФинРез", "ПрибУб", "ДвижениеДен"))


def _walk(parent: Element, path: str) -> Iterator[tuple[str, Element]]:
    for element in parent:
        yield f"{path}/{element.tag}", element
        yield from _walk(element, f"{path}/{element.tag}")


def _filer(root: Element, document: Element, options: ReadOptions, notices: Notices) -> Filer:
    def attribute(path: str, name: str) -> str:
        element = document.find(path)
        return "" if element is None else element.get(name, "").strip()

    version, okei = root.get("ВерсФорм", "").strip(), attribute(".", "ОКЕИ")
    if version not in _SIMPLIFIED_BY_VERSION:
        template = _("Format version “%(version)s” is not a known one, so check the amounts.")
        notices.append(
            Notice(Level.WARNING, "xml_version", template, {"version": excerpt(version)})
        )
    unit = options.unit or parse_unit(okei)
    if okei and unit is None:
        raise unclear_unit()
    if unit is None:
        notices.append(Notice(Level.INFO, "assumed_unit", ASSUMED_UNIT))
    industry, correction = attribute("СвНП", "ОКВЭД2"), attribute(".", "НомКорр")
    inn, name = (attribute("СвНП/НПЮЛ", each) for each in ("ИННЮЛ", "НаимОрг"))
    by_form = SIMPLIFIED_BY_FORM.get(attribute(".", "КНД"))
    return replace(
        Filer.tidied(inn, name, industry or attribute("СвНП", "ОКВЭД"), options),
        edition=SECOND_EDITION if industry else 0,
        is_statutory=True,
        unit=unit or Unit.THOUSAND,
        simplified=_SIMPLIFIED_BY_VERSION.get(version, False) if by_form is None else by_form,
        correction=int(correction) if re.fullmatch("[0-9]{1,3}", correction) else -1,
    )


def _period(document: Element, options: ReadOptions, notices: Notices) -> int:
    code, year = document.get("Период", "34").strip(), document.get("ОтчетГод", "").strip()
    quarter = _QUARTER_BY_CODE.get(code)
    period = parse_period(f"{year}Q{quarter}") or options.period
    if period is None:
        raise no_period()
    if code in ("90", "94"):
        notices.append(Notice(Level.WARNING, "part_year", _PART_YEAR))
    elif quarter and quarter < QUARTERS_IN_YEAR and not options.period:
        values: dict[str, str | int] = {"code": code, "months": 3 * quarter}
        notices.append(Notice(Level.WARNING, "unconfirmed_period", _UNCONFIRMED, values))
    return period


def _write_ins(
    elements: list[tuple[str, Element]], codes: set[str], simplified: bool
) -> Iterator[tuple[str, str, Element]]:
    for path, element in elements:
        if match := _WRITE_IN.fullmatch(element.tag):
            code = SIMPLIFIED_WRITE_INS.get(match[1], match[1]) if simplified else match[1]
            if code in codes:
                yield code, path, element


def _drafts(filer: Filer, period: int, codes: set[str], lines: Lines) -> list[Draft]:
    year_end = year_end_before(period)
    balances = {"СумОтч": period, "СумПрдщ": year_end, "СумПрдшв": year_end - QUARTERS_IN_YEAR}
    flows = {"СумОтч": period, "СумПред": period - QUARTERS_IN_YEAR}
    columns: dict[int, dict[str, float | None]] = defaultdict(lambda: dict.fromkeys(codes, BLANK))
    for code, path, element in lines:
        for name, when in (balances if LINES[code].form is Form.BALANCE else flows).items():
            amount = parse_amount(element.get(name), f"{path}/@{name}")
            if amount is not None:
                amount = abs(amount) if LINES[code].is_outlay else amount
                columns[when][code] = (columns[when][code] or 0) + amount
    return [
        Draft(filer, when, 0 if when == period else period, cells=c) for when, c in columns.items()
    ]


def _better_balanced(added: Document, plain: Document) -> Document:
    """Choose, by whose totals add up better, the document with write-ins or the one without.

    The schemas do not say whether a write-in adds to its line or details it.
    """

    def faults(document: Document) -> int:
        return len(list(mismatches(read_documents([document], ReadOptions()).statements)))

    if faults(plain) < faults(added):
        return plain
    template = _("Lines that the company wrote in were added to the lines that they follow.")
    return replace(added, notices=[*added.notices, Notice(Level.INFO, "write_ins", template)])
