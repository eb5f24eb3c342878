import csv
import io
import json

import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

from tests.support.builders import fated, to_csv

ROWS = fated(300)
FAILED = {row["company"]: row["equity"] < 0 for row in ROWS[1::2]}
UNIT = ("--unit", "thousand")


@pytest.fixture
def statements(tmp_path):
    (path := tmp_path / "statements.csv").write_bytes(to_csv(ROWS))
    return path


@pytest.fixture
def outcomes(tmp_path):
    rows = [{"company": c, "period": 2022, "distressed": int(d)} for c, d in FAILED.items()]
    (path := tmp_path / "outcomes.csv").write_bytes(to_csv(rows))
    return path


def by(column, text):
    return {row[column]: row for row in csv.DictReader(io.StringIO(text))}


def area(bad, good):
    return mannwhitneyu(bad, good).statistic / len(bad) / len(good)


def test_given_and_derived_outcomes_give_the_same_figures(run, statements, outcomes):
    status, given, _err = run("backtest", statements, "--outcomes", outcomes, "--format", "csv")
    assert status == 0
    assert given == run("backtest", statements, "--format", "csv")[1]
    bad, good = (
        [-row["equity"] for row in ROWS[::2] if FAILED[row["company"]] == failed]
        for failed in (True, False)
    )
    methods = by("method", given)
    assert float(methods["equity_ratio"]["auc"]) == pytest.approx(area(bad, good))
    assert (methods["altman_z2"]["cases"], methods["altman_z2"]["auc"]) == ("0", "")


def test_json_by_the_outputs_extension(run, statements, tmp_path):
    assert run("backtest", statements, "--output", tmp_path / "out.json")[:2] == (0, "")
    document = json.loads((tmp_path / "out.json").read_text())
    report = document["backtest"]
    assert document["format_version"] == 1
    assert (report["cases"], report["events"]) == (300, sum(FAILED.values()))
    assert report["methods"][0]["roc"][-1] == [1, 1]


def test_the_table_and_its_notes(run, statements):
    _status, out, err = run("backtest", statements)
    assert out.startswith(f"Cases: 300. Distressed: {sum(FAILED.values())}.")
    assert out.splitlines()[3].startswith("Risk score  ")
    assert f"{sum(FAILED.values())} left out: the company was already in distress" in err
    assert "fitted on" not in err


def test_peers_are_not_on_trial(run, statements, tmp_path):
    (own := tmp_path / "own.csv").write_bytes(to_csv(ROWS[:200]))
    out = run("backtest", own, "--peers", statements, "--format", "json")[1]
    assert json.loads(out)["backtest"]["cases"] == 100


def test_a_refit_rates_and_is_warned_about_on_its_own_data(run, statements, tmp_path):
    refit = tmp_path / "refit.json"
    assert run("train-risk", statements, "--as-methodology", "--output", refit)[0] == 0
    default, own = (
        by("company", run("rate", statements, "--format", "csv", *more)[1])["F0000"]
        for more in ((), ("--methodology", refit))
    )
    assert "current_ratio" in default["risk_missing"].split()
    assert (own["risk_missing"], own["risk_grade"] in "12345") == ("", True)
    assert "300 cases are from periods" in run("backtest", statements, "--methodology", refit)[2]


@pytest.mark.parametrize("command", ["backtest", "train-risk"])
def test_bad_input_is_one_line_and_status_1(run, command, statements, outcomes, tmp_path):
    (wrong := tmp_path / "wrong.csv").write_text("company,period,distressed\nF0001,2022,maybe\n")
    for arguments, cause in [
        (("--outcomes", wrong), "wrong.csv, row 2, column “distressed”: “maybe”"),
        (("--outcomes", tmp_path / "absent.csv"), "absent.csv: No such file"),
        (("--outcomes", outcomes, "--output", outcomes), "overwrite the outcomes"),
        (("--outcomes", outcomes, "--horizon", 12), "lakmus: No outcome has a filing"),
        (("--horizon", 36), "followed for 36 months"),
    ]:
        status, out, err = run(command, statements, *UNIT, *arguments)
        assert (status, out, len(err.splitlines())) == (1, "", 1)
        assert cause in err


def test_the_real_pair_of_files(run, real_data):
    statements, known = real_data / "rosstat-2013.csv", real_data / "rosstat-2015-outcomes.csv"
    _status, out, err = run("backtest", statements, "--outcomes", known, "--format", "csv")
    equity = by("method", out)["equity_ratio"]
    assert (equity["cases"], equity["events"], equity["lead_months"]) == ("5162", "254", "24")
    assert "5162 cases are from periods" in err
    lines = pd.read_csv(statements, sep=";", usecols=["inn", "_1300", "_1600"])
    firms = lines.drop_duplicates("inn").merge(
        pd.read_csv(known), left_on="inn", right_on="company"
    )
    risk, failed = -firms["_1300"] / firms["_1600"], firms["distressed"] == 1
    assert float(equity["auc"]) == pytest.approx(area(risk[failed], risk[~failed]), abs=1e-3)
