import pandas as pd
import pytest

from companies.accounts.models import User
from companies.filings.models import Import
from companies.organisations.scope import across_tenants
from config.demo import sample_companies
from config.demo.loading import load_demo
from tests.support.builders import rate


@pytest.fixture(scope="module")
def files():
    return (*sample_companies.holding_files(), sample_companies.regional_file())


def test_the_cast(files):
    sizes = [(file["company"].nunique(), file["period"].nunique()) for file in files]
    assert sizes == [(25, 24), (120, 6), (2000, 6)]
    pd.testing.assert_frame_equal(sample_companies.holding_files()[0], files[0])


def test_the_statements_balance_exactly(files):
    line = pd.concat(files)
    assert (line["1600"] == line["1150"] + line["1210"] + line["1230"] + line["1250"]).all()
    claims = line["1310"] + line["1370"] + line["1410"] + line["1510"] + line["1520"]
    assert (line["1600"] == claims).all()
    assert (line[["1150", "1210", "1230", "1250", "1510"]] >= 0).all(axis=None)


def test_cash_moves_by_the_cash_flow(files):
    years = files[2].sort_values(["company", "period"])
    moved = years.groupby("company")["1250"].diff()
    assert (moved == years["4400"])[moved.notna().to_numpy()].all()


def test_some_firms_slide_into_crisis_some_recover_and_most_are_well(files):
    results = rate(files[0].to_csv(index=False))
    stories = results.groupby("company")["alert"].agg(lambda alerts: " ".join(filter(None, alerts)))
    assert stories.str.contains("pre_crisis crisis recovered").sum() >= 3
    now = results.xs("2025Q4", level="period")["crisis_status"].value_counts()
    assert now["crisis"] >= 2
    assert now["normal"] >= 15


def test_it_loads_once_with_random_passwords(db, monkeypatch, tmp_path):
    monkeypatch.setenv("LAKMUS_HOME", str(tmp_path))
    sign_ins = load_demo()
    assert load_demo() == sign_ins
    assert len({password for _role, _email, password in sign_ins}) == 3
    assert all(User.objects.get(email=e).check_password(p) for _role, e, p in sign_ins)
    with across_tenants():
        assert Import.objects.count() == 5
