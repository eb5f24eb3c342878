"""Results that lie on several sheets and parts, read by each way that lists have to them."""

import io

import pandas as pd
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from companies.common.db.snapshots import snapshot
from config.cli import main
from diagnostics.ratings.models import PeerGroup, Rating
from diagnostics.ratings.storage import sheet_format, sheets, tables
from tests.support.builders import filing, to_csv, varied
from tests.support.world import run_jobs

YEARS = ("2023", "2024")


@pytest.fixture
def rated(world, monkeypatch, tmp_path, capsysbinary):
    """What `lakmus rate`, which stores nothing, says of the same filings."""
    monkeypatch.setattr(tables, "COMPANIES_IN_A_PART", 7)
    monkeypatch.setattr(sheet_format, "COMPANIES_ON_A_SHEET", 4)
    rows = [row for year in YEARS for row in varied(18, year, seed=int(year))]
    rows += [row | {"company": f"B{n}"} for n, row in enumerate(rows[-2:])]
    rows += [row for year in YEARS for row in varied(6, year, "10.51", int(year), "F")]
    rows += [filing("A", base={"total_assets": 100, "equity": 60}), filing("N", industry="")]
    # So that the order of the ids is not that of the identifiers.
    for start in (2, 1, 0):
        world.upload(rows[start::3])
    (tmp_path / "all.csv").write_bytes(to_csv(rows))
    assert main(["rate", str(tmp_path / "all.csv"), "--format", "csv"]) == 0
    printed = pd.read_csv(io.BytesIO(capsysbinary.readouterr().out), dtype={"industry": str})
    return printed.assign(division=printed["industry"].fillna("").str[:2])


def metals(world):
    with world.scope():
        return f"peer-groups/{PeerGroup.objects.get(key='2-24').pk}/"


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_pages_of_any_size_follow_the_ranks_across_groups_and_periods(world, rated, size):
    order = ["period", "division", "peer_rank", "company"]
    expected = rated.sort_values(order, ascending=[False, True, True, True])
    listed = world.listed("rankings/", page_size=size)
    assert [row["company"] for row in listed] == expected["company"].tolist()
    assert [row["peer_rank"] or 0 for row in listed] == expected["peer_rank"].fillna(0).tolist()
    assert [row["peer_reason"] for row in listed] == expected["peer_reason"].fillna("").tolist()


def test_a_filter_keeps_each_companys_own_results(world, rated):
    expected = rated[rated["company"] == "C11"].iloc[::-1]
    listed = world.listed("rankings/", company="C11")
    for name in ("distance_rating", "activity_rank", "value_added_yearly", "value_added_level"):
        assert [row[name] for row in listed] == approx(expected[name].tolist()), name
    assert world.listed("rankings/", company="nobody") == []


def test_a_ranking_and_a_league_read_every_sheet(world, rated):
    last = rated[(rated["division"] == "24") & (rated["period"] == "2024Q4")].set_index("company")
    ranking = world.listed(f"{metals(world)}ranking/", by="solvency")
    ranks = {row["company"]: row["rank"] or 0 for row in ranking}
    assert ranks == last["solvency_rank"].fillna(0).to_dict()

    merits = ["value_added_long_run", "value_added_yearly"]
    league = [row["company"] for row in world.listed(f"{metals(world)}league/")]
    best_first = last.sort_values(merits, ascending=False)[merits].to_numpy()
    assert last.loc[league, merits].to_numpy() == approx(best_first, nan_ok=True)


def test_a_confined_member_gets_their_own_results_from_a_shared_sheet(world, rated):
    client = world.client(world.confine("viewer", "C05"))
    listed = client.get(world.api_url("rankings/")).json()["results"]
    own = rated[rated["company"] == "C05"].iloc[::-1]
    assert [(row["company"], row["peer_rank"]) for row in listed] == list(
        zip(own["company"], own["peer_rank"], strict=True)
    )


def test_sheets_that_are_replaced_while_they_are_read_are_read_again(world, monkeypatch):
    world.upload(varied(6))
    world.upload(varied(7), run=False)
    find = sheets._sheets_that_hold

    def overtaken(*arguments):
        found = find(*arguments)
        run_jobs()
        return found

    monkeypatch.setattr(sheets, "_sheets_that_hold", overtaken)
    with world.scope():
        assert {r.peer_count for r in sheets.with_peer_results(Rating.objects.all())} == {7}


def test_a_result_that_was_not_loaded_is_never_taken_for_unknown(world):
    world.upload(varied(6))
    with world.scope():
        assert sorted(rating.peer_rank for rating in Rating.objects.all()) == [1, 2, 3, 4, 5, 6]


@pytest.mark.django_db(transaction=True)
def test_a_snapshot_can_be_opened_inside_another():
    with CaptureQueriesContext(connection) as queries, snapshot(), snapshot():
        pass
    assert [query["sql"].split()[0] for query in queries] == ["BEGIN", "ROLLBACK"]
