"""Reads an export back with libraries that had no part in writing it."""

import csv
from io import BytesIO, StringIO

from openpyxl import load_workbook


def sheet_of(response):
    assert response.status_code == 200, response.content.decode()
    return load_workbook(BytesIO(response.content)).active


def records_of(response):
    headers, *rows = sheet_of(response).values
    assert len(set(headers)) == len(headers), headers
    return [dict(zip(headers, row, strict=True)) for row in rows]


def csv_rows(response, delimiter=","):
    assert response.content.startswith(b"\xef\xbb\xbf")
    text = StringIO(response.content.decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=delimiter))
