import csv
import io
import json

import pytest
from openpyxl import load_workbook

from tests.support.builders import filing, passing, to_csv
from tests.support.paths import DATA

CLEAN = str(DATA / "clean.csv")


@pytest.fixture
def awkward(tmp_path):
    """A formula for a name, no short-term debt, negative equity and a trillion in revenue."""
    path = tmp_path / "awkward.csv"
    changes = {"short_term_liabilities": 30, "equity": -1, "revenue": 10**12}
    path.write_bytes(to_csv([filing("0100000011", name="=1+1", **changes)]))
    return path


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_read_prints_items_and_keeps_warnings_out_of_the_way(run):
    status, out, err = run("read", CLEAN)
    assert status == 0
    assert out.startswith("company,name,industry,period,")
    last = table(out)[-1]
    assert (last["company"], last["name"], last["period"]) == (
        "9900000024",
        'АО "Образец; литьё"',
        "2024Q4",
    )
    assert (last["equity"], last["cost_of_sales"], last["capex"]) == ("-7100", "48900", "")
    assert "read as thousands" in err


def test_a_guarded_name_and_a_huge_amount_read_back_as_they_were(run, awkward, tmp_path):
    (tmp_path / "again.csv").write_text(run("read", awkward)[1])
    (row,) = table(run("read", tmp_path / "again.csv")[1])
    assert (row["name"], row["revenue"]) == ("'=1+1", "1000000000000")


def test_flags_override_the_file(run):
    rows = table(run("read", DATA / "excel-ru.csv", "--unit", "million", "--period", "2020Q2")[1])
    assert [(r["period"], r["total_assets"]) for r in rows] == [
        ("2020Q2", "101300000"),
        ("2020Q2", "61400000"),
    ]


def test_several_files_make_one_history(run, tmp_path):
    (tmp_path / "next.csv").write_bytes(to_csv([passing("9900000024", "2025", 6, industry="")]))
    status, out, err = run(
        "rate", CLEAN, DATA / "excel-ru.csv", tmp_path / "next.csv", "--format", "csv"
    )
    assert [row["crisis_status"] for row in table(out)][2:] == ["pre_crisis", "crisis", "normal"]
    assert table(out)[-1]["industry"] == "24.51"
    assert (status, err.count("exact copy")) == (0, 4)


def test_csv(run, awkward):
    (row,) = table(run("rate", awkward, "--format", "csv")[1])
    assert (row["name"], row["cash_ratio"], row["roe"]) == ("'=1+1", "inf", "-inf")
    assert (row["crisis_assessed"], row["peer_rank"], row["peer_reason"]) == (
        "6",
        "",
        "too_few_peers",
    )


def test_json(run, awkward):
    document = json.loads(run("rate", awkward, "--format", "json")[1], parse_constant=pytest.fail)
    (row,) = document["results"]
    assert document["format_version"] == 1
    assert (row["company"], row["name"], row["cash_ratio"]) == ("0100000011", "=1+1", "inf")
    assert (row["equity_ratio"], row["crisis_assessed"], row["peer_rank"]) == (-0.001, 6, None)


def test_xlsx(run, awkward, tmp_path):
    assert run("rate", awkward, "--output", tmp_path / "out.xlsx")[:2] == (0, "")
    header, cells = load_workbook(tmp_path / "out.xlsx").active.rows
    row = {h.value: (cell.value, cell.data_type) for h, cell in zip(header, cells, strict=True)}
    assert (row["company"], row["name"]) == (("0100000011", "s"), ("=1+1", "s"))
    assert row["equity_ratio"] == (-0.001, "n")


def test_the_default_is_a_table(run):
    lines = run("rate", CLEAN)[1].splitlines()
    assert len(lines) == 5
    assert "2024Q4  Crisis" in lines[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"", "empty"),
        (b"inn,1600\nA,1", "--period"),
        (b"\x00\x01", "this kind of file"),
    ],
)
@pytest.mark.parametrize("command", ["read", "rate"])
def test_an_unreadable_file_gives_status_one_and_one_line(run, tmp_path, command, content, cause):
    if content is not None:
        (tmp_path / "bad.csv").write_bytes(content)
    status, out, err = run(command, CLEAN, tmp_path / "bad.csv")
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert "bad.csv" in err
    assert cause in err


def test_the_output_cannot_overwrite_the_input(run, awkward):
    before = awkward.read_bytes()
    assert run("rate", awkward, "--output", awkward)[0] == 1
    assert awkward.read_bytes() == before
