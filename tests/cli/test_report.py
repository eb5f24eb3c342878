import re
from pathlib import Path

import pytest

from tests.reports.conftest import made  # noqa: F401
from tests.reports.reading import text_of
from tests.support.builders import TROUBLED, filing, to_csv, varied

OWN = [
    *(row for seed in range(3) for row in varied(12, str(2022 + seed), seed=seed)),
    filing("C00", "2025Q2", TROUBLED),
]
PEERS = varied(4, "2024", seed=9, prefix="P")


@pytest.fixture
def statements(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.csv").write_bytes(to_csv(OWN))
    Path("peers.csv").write_bytes(to_csv(PEERS))


def body(text):
    """Without the organisation's name and the sentence on the source, which must differ."""
    source = r"(This is revision 1 of the filing for \d{4} Q\d|The filing is from the file “\S+”)\."
    text, found = re.subn(source, "", text.partition("Financial diagnosis")[2])
    assert found == 1
    return text


@pytest.mark.parametrize("period", ["2023Q4", "2024Q4", "2025Q2"])
def test_it_says_just_what_the_servers_report_does(run, statements, world, made, period):  # noqa: F811
    world.upload(OWN)
    world.upload(PEERS, monitored=False)
    run("report", "own.csv", "--peers", "peers.csv", "--company", "C00", "--as-of", period)
    text = text_of(Path(f"diagnosis-C00-{period}-en.pdf").read_bytes())
    assert body(text) == body(made("diagnosis", company="C00", period=period))
    assert "Distance from the best" in text


def test_on_real_statements_too(run, real_data, tmp_path, world, made):  # noqa: F811
    file, company = real_data / "girbo-2021-2025.csv", "0411137185"
    world.upload(file.read_bytes())
    run("report", file, "--company", company, "--output", tmp_path / "report.pdf")
    text = text_of((tmp_path / "report.pdf").read_bytes())
    assert body(text) == body(made("diagnosis", company=company))


def test_period_and_unit_are_read_as_rate_reads_them(run, statements):
    Path("a.csv").write_bytes(to_csv([{"company": "../a b", "revenue": 1234, "equity": 5}]))
    status, out, _err = run(
        "report", "a.csv", "--company=../a b", "--period=2020", "--unit=million"
    )
    assert (status, out) == (0, "diagnosis-a-b-2020Q4-en.pdf\n")
    assert "Revenue 1,234,000" in text_of(Path(out.strip()).read_bytes())


def test_the_company_names_a_nameless_form_but_not_rows_that_go_by_name(run, statements):
    Path("named.csv").write_text("name,period,revenue,equity\nOne,2024,111,1\nTwo,2024,222,2\n")
    Path("nameless.csv").write_text("line,2024\n2110,333\n1300,3\n1600,9\n1700,9\n2400,1\n")
    for file, revenue in (("named.csv", 111), ("nameless.csv", 333)):
        assert run("report", file, "--company", "One", "--output", "out.pdf")[0] == 0
        assert f"Revenue {revenue}" in text_of(Path("out.pdf").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("own.csv --company X", "no company “X”"),
        ("own.csv --company C00 --as-of 2019", "no filing for 2019Q4"),
        ("missing.csv --company C00", "missing.csv: No such file"),
        ("own.csv --company C00 --output nowhere/a.pdf", "nowhere/a.pdf: No such file"),
        ("own.csv --company C00 --output own.csv", "overwrite the statements"),
    ],
)
def test_a_failure_is_one_line_that_names_the_cause(run, statements, arguments, cause):
    status, out, err = run("report", *arguments.split())
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert cause in err
