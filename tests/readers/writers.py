"""Files as other programs write them, made with libraries that the readers do not use."""

import csv
import io
import zipfile
from datetime import date

import pandas as pd
import xlwt
from lxml import etree
from odf import opendocument, table, text
from openpyxl import Workbook


def as_csv(rows, separator=",", encoding="utf-8"):
    content = io.StringIO()
    csv.writer(content, delimiter=separator).writerows(rows)
    return content.getvalue().encode(encoding)


def _saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_xlsx(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return _saved(book)


def as_xls(rows):
    book = xlwt.Workbook()
    sheet, dated = book.add_sheet("Лист1"), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            sheet.write(r, c, value, *([dated] if isinstance(value, date) else []))
    return _saved(book)


def as_ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Лист1")
    for row in rows:
        sheet.addElement(cells := table.TableRow())
        for value in row:
            typed = {"valuetype": "string"}
            if isinstance(value, date):
                typed = {"valuetype": "date", "datevalue": value.isoformat()}
            elif not isinstance(value, str):
                typed = {"valuetype": "float", "value": value}
            cells.addElement(cell := table.TableCell(**typed))
            cell.addElement(text.P(text=str(value)))
    # As LibreOffice ends a formatted sheet.
    sheet.addElement(rest := table.TableRow(numberrowsrepeated=1_048_000))
    rest.addElement(table.TableCell(numbercolumnsrepeated=1024))
    book.spreadsheet.addElement(sheet)
    return _saved(book)


def as_parquet(rows):
    cells = [[None if cell == "" else cell for cell in row] for row in rows[1:]]
    return pd.DataFrame(cells, columns=[str(name) for name in rows[0]]).to_parquet()


def as_zip(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def as_tax_xml(version, lines, **document):
    """`lines` has, for each path in the schema's order, this year's amount and earlier ones."""
    simplified = version in ("5.03", "5.04")
    root = etree.Element("Файл", ИдФайл="invented", ВерсПрог="tests", ВерсФорм=version)
    stated = {"КНД": "0710096" if simplified else "0710099", "ДатаДок": "20.03.2026"}
    stated |= {"Период": "34", "ОтчетГод": "2024", "НомКорр": "0", "ОКЕИ": "384"}
    stated |= {} if version == "5.03" else {"ПрАудит": "0"}
    stated |= {"ПрУтвер": "0"} if version == "5.04" else {}
    body = etree.SubElement(root, "Документ", stated | document)
    industry = {} if version == "5.04" else {"ОКВЭД2": "24.10"}
    payer = etree.SubElement(body, "СвНП", industry, ОКФС="16", ОКОПФ="12300")
    company = {"НаимОрг": "ООО «Пример»", "ИННЮЛ": "0100000011", "КПП": "010001001", "АдрМН": "-"}
    etree.SubElement(payer, "НПЮЛ", company)
    signatory = etree.SubElement(body, "Подписант", ПрПодп="1")
    etree.SubElement(signatory, "ФИО", Фамилия="Фамилия", Имя="Имя")

    form_codes = {"Баланс": "0710001", "ФинРез": "0710002", "ДвижениеДен": "0710005"}
    for path, amounts in lines.items():
        element = body
        for tag in path.split("/"):
            found = element.find(tag)
            code = {"ОКУД": form_codes[tag]} if tag in form_codes else {}
            element = etree.SubElement(element, tag, code) if found is None else found
        is_balance = path.startswith("Баланс")
        names = ("СумОтч", "СумПрдщ", "СумПрдшв") if is_balance else ("СумОтч", "СумПред")
        element.attrib.update(dict(zip(names, map(str, (*amounts, 0, 0)), strict=False)))
        if element.tag.startswith("ВписПоказ"):
            element.set("НаимПоказ", "Прочее")
    if version == "5.04":
        etree.SubElement(body, "Пояснения", НаимФайлПЗ="notes.pdf")
    return etree.tostring(root, encoding="windows-1251", xml_declaration=True)
