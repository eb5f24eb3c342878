import csv

import pytest
from lxml import etree

from tests.readers.writers import as_tax_xml, as_zip
from tests.support.builders import amounts, codes, read, refusal

OURS = "0100000011"
FULL = {
    "Баланс/Актив": (1000, 900, 800),
    "Баланс/Актив/ВнеОбА": (600, 550, 500),
    "Баланс/Актив/ВнеОбА/ОснСр": (530, 550, 500),
    "Баланс/Актив/ВнеОбА/ФинВлож": (70,),
    "Баланс/Актив/ОбА": (400, 350, 300),
    "Баланс/Актив/ОбА/ДебЗад": (250, 250, 250),
    "Баланс/Актив/ОбА/ФинВлож": (30,),
    "Баланс/Актив/ОбА/ДенежнСр": (120, 100, 50),
    "Баланс/Пассив": (1000, 900, 800),
    "Баланс/Пассив/КапРез": (700, 900, 800),
    "Баланс/Пассив/КапРез/НераспПриб": (700, 900, 800),
    "Баланс/Пассив/ДолгосрОбяз": (210,),
    "Баланс/Пассив/ДолгосрОбяз/ЗаемСредств": (210,),
    "Баланс/Пассив/КраткосрОбяз": (90,),
    "Баланс/Пассив/КраткосрОбяз/ЗаемСредств": (90,),
    "ФинРез/Выруч": (1500, 1400),
    "ФинРез/СебестПрод": (1700, 1300),
    "ФинРез/ВаловаяПрибыль": (-200, 100),
    "ФинРез/ПрибПрод": (-200, 100),
    "ФинРез/ПрибУбДоНал": (-200, 100),
    "ФинРез/ЧистПрибУб": (-200, 100),
}
SIMPLIFIED = {
    "Баланс/Актив": (500,),
    "Баланс/Актив/МатВнеАкт": (100,),
    "Баланс/Актив/ДенежнСр": (20,),
    "Баланс/Актив/ФинВлож": (380,),
    "Баланс/Пассив": (500,),
    "Баланс/Пассив/КапРез": (300,),
    "Баланс/Пассив/КредитЗадолж": (200,),
    "ФинРез/Выруч": (900,),
    "ФинРез/РасхОбДеят": (850,),
    "ФинРез/НалПрибДох": (10,),
    "ФинРез/ЧистПрибУб": (40,),
}
FILES = {
    "5.03": as_tax_xml("5.03", SIMPLIFIED),
    "5.04": as_tax_xml("5.04", SIMPLIFIED, ОтчетГод="2025"),
    "5.08": as_tax_xml("5.08", FULL),
    "5.09": as_tax_xml("5.09", FULL),
    "5.10": as_tax_xml("5.10", {k.replace("КапРез", "Капитал"): v for k, v in FULL.items()}),
}


@pytest.mark.parametrize("version", ["5.03", "5.04", "5.08", "5.09"])
def test_the_test_files_are_valid(real_data, version):
    (schema,) = (real_data / "fns-schemas").glob(f"*_0{version.replace('.', '_')}_*.xsd")
    etree.XMLSchema(etree.parse(schema)).assertValid(etree.fromstring(FILES[version]))


@pytest.mark.parametrize("version", ["5.08", "5.09", "5.10"])
def test_the_full_form(version):
    reading = read(FILES[version])
    assert amounts(reading, 1600, 1170, 1240, 1300, 1410, 1510, 2120, 2400) == {
        (OURS, "2022Q4"): [800, 0, 0, 800, 0, 0, None, None],
        (OURS, "2023Q4"): [900, 0, 0, 900, 0, 0, 1300, 100],
        (OURS, "2024Q4"): [1000, 70, 30, 700, 210, 90, 1700, -200],
    }
    assert codes(reading) == []
    assert "Фамилия" not in reading.statements.filings.to_csv()


@pytest.mark.parametrize("version", ["5.03", "5.04"])
def test_the_simplified_form_does_not_count_receivables_as_cash(version):
    (filing,) = read(FILES[version]).statements.items().to_dict("records")
    assert (filing["receivables"], filing["short_term_investments"]) == (380, 0)
    assert (filing["cash"], filing["current_assets"], filing["operating_profit"]) == (20, 400, 50)


def test_every_published_path_gives_its_line(real_data):
    with (real_data / "fns-xml-paths.csv").open() as file:
        paths = [row for row in csv.DictReader(file) if row["kind"] == "line"]
    assert len(paths) > 200
    misread = []
    for row in paths:
        code = "1230" if (row["version"], row["code"]) == ("5.04", "1240") else row["code"]
        is_of_the_forms = row["path"].startswith(("Баланс", "ФинРез", "ДвижениеДен"))
        if is_of_the_forms and "ЦелевФин/" not in row["path"] and not code.startswith("29"):
            content = as_tax_xml(row["version"], {row["path"]: (7,)})
            misread += [] if read(content).statements.line(code).tolist() == [7] else [row]
    assert misread == []


@pytest.mark.parametrize(("total", "cash"), [(25, 25), (20, 20)], ids=["adds", "details"])
def test_a_write_in_is_added_only_if_the_total_includes_it(total, cash):
    lines = {"": total, "/ДенежнСр": 20, "/ВписПоказ1250": 5}
    content = as_tax_xml("5.10", {f"Баланс/Актив/ОбА{k}": (v,) for k, v in lines.items()})
    assert read(content).statements.line("1250").tolist() == [cash]


def test_millions_and_an_unconfirmed_interim_period():
    reading = read(as_tax_xml("5.03", SIMPLIFIED, ОКЕИ="385", Период="92"))
    assert amounts(reading, 1600) == {(OURS, "2024Q2"): [500_000]}
    assert codes(reading) == ["unconfirmed_period"]


def test_the_latest_correction_wins_whatever_its_assets():
    corrected = as_tax_xml("5.03", SIMPLIFIED | {"Баланс/Актив": (499,)}, НомКорр="1")
    reading = read(as_zip({"a.xml": corrected, "b.xml": FILES["5.03"]}))
    assert amounts(reading, 1600) == {(OURS, "2024Q4"): [499]}


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><Файл>&b;</Файл>', "xml_entities"),
        ("<Файл><Документ/></Файл>", "unknown_xml"),
        (FILES["5.08"][:-50], "bad_xml"),
        (FILES["5.08"].replace(b'"530"', b'"5e999"'), "bad_number"),
    ],
    ids=lambda value: value if len(value) < 15 else "",
)
def test_refusals(content, code):
    assert refusal(content).notice.code == code
