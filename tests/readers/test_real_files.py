"""Each real file loads with the amounts that it shows, as read here in the plainest way."""

import csv
import json
import re

import pytest
from openpyxl import load_workbook

from companies.statements.comparatives import settle
from companies.statements.periods import make_period
from tests.readers.writers import as_zip
from tests.support.builders import read, refusal

OUTLAYS = {"1320", "2120", "2210", "2220", "2330", "2350", *map(str, range(4120, 4130))}
OUTLAYS |= {*map(str, range(4220, 4230)), *map(str, range(4320, 4330))}
IN_THOUSANDS = {"383": 0.001, "384": 1, "385": 1000}
ON_THE_FORMS = re.compile(r"1[1-7]\d\d|2[1-4]\d\d|4[1-5]\d\d")


def assert_shows(statements, row, shown, unit=1):
    """Zeros are left out, as a total of zero beside filled lines is derived."""
    filled = {c: v for c, v in shown.items() if v and ON_THE_FORMS.fullmatch(c)}
    expected = {c: unit * (abs(v) if c in OUTLAYS else v) for c, v in filled.items()}
    assert {c: statements[c][row] for c in expected} == pytest.approx(expected)
    return len(expected)


def columns(statements):
    return {code: statements.line(code) for code in statements.amounts.columns}


@pytest.mark.parametrize(
    ("name", "separator", "count"),
    [("rosstat-2013.csv", ";", 8339), ("girbo-2021-2025.csv", ",", 745)],
)
def test_tables(real_data, name, separator, count):
    content = (real_data / name).read_bytes()
    rows = list(csv.DictReader(content.decode("utf-8-sig").splitlines(), delimiter=separator))
    statements = read(content).statements
    assert len(statements) == count
    lines = columns(statements)
    for index, filing in enumerate(statements.filings.to_dict("records")):
        row = rows[filing["row"] - 2]
        assert (filing["company"].zfill(10), filing["period"]) == (
            row["inn"].zfill(10),
            make_period(int(row["year"])),
        )
        shown = {k[-4:]: float(v) for k, v in row.items() if v and re.fullmatch(r"\D*_\d{4}", k)}
        if filing["simplified"] and row["year"] == "2025":
            shown["1230"] = shown.get("1230", 0) + shown.pop("1240", 0)
        assert_shows(lines, index, shown)


def test_rosstats_own_layout(real_data):
    content = (real_data / "rosstat-2012-native.csv").read_bytes()
    listing = (real_data / "rosstat-native-fields.txt").read_text("cp1251")
    fields = re.findall(r"^ *\d+, (.*?) *, [A-Z],", listing, re.M)
    assert (len(fields), refusal(content).option) == (266, "period")
    statements = read(content, period=make_period(2012)).statements
    at = {
        key: n for n, key in enumerate(statements.filings[["company", "period"]].itertuples(False))
    }
    compared = 0
    for line in content.decode("cp1251").splitlines():
        row = line.rsplit(";", 265)
        for suffix, year in (("3", 2012), ("4", 2011)):
            pairs = zip(fields, row, strict=True)
            shown = {k[:4]: float(v) for k, v in pairs if re.fullmatch(rf"\d{{4}}{suffix}", k)}
            index = at[row[5], make_period(year)]
            compared += assert_shows(columns(statements), index, shown, IN_THOUSANDS[row[6]])
    assert compared > 500


@pytest.mark.filterwarnings("ignore:Workbook contains no default style")
@pytest.mark.parametrize("name", ["all-forms", "footnotes", "full-loss", "simplified"])
def test_the_registers_workbooks(real_data, name):
    path = real_data / "girbo" / f"{name}.xlsx"
    shown = [{}, {}, {}]
    for sheet in load_workbook(path):
        if sheet.title in ("Balance", "Financial Result", "Funds Movement"):
            for row in sheet.iter_rows(values_only=True):
                cells = [str(cell).strip() for cell in row if cell and str(cell).strip()]
                at = next((n for n, c in enumerate(cells) if ON_THE_FORMS.fullmatch(c)), None)
                for year, cell in zip(shown, [] if at is None else cells[at + 1 :], strict=False):
                    digits = re.sub(r"\D", "", cell.partition(")")[0])
                    sign = -1 if cell[0] in "(-" else 1
                    year |= {cells[at]: sign * float(digits)} if digits else {}
    statements = read(as_zip({"report.xlsx": path.read_bytes()})).statements
    assert statements.filings["period"].tolist() == [make_period(y) for y in (2019, 2020, 2021)]
    assert statements.filings["company"].str.fullmatch(r"\d{10}").all()
    assert sum(assert_shows(columns(statements), 2 - n, year) for n, year in enumerate(shown)) > 20


@pytest.mark.parametrize("inn", ["0261012138", "2460069527"])
def test_the_registers_json(real_data, inn):
    content = (real_data / "girbo" / f"{inn}.json").read_bytes()
    statements = settle(read(content).statements).filings
    assert set(statements.filings["company"]) == {inn}
    for year in json.loads(content):
        filed = year["typeCorrections"][0]["correction"]
        forms = (filed.get(form) or {} for form in ("balance", "financialResult", "fundsMovement"))
        shown = {k[7:]: v for form in forms for k, v in form.items() if k.startswith("current")}
        index = statements.filings["period"].tolist().index(make_period(int(year["period"])))
        assert assert_shows(columns(statements), index, shown) > 20
