"""Rating only what has changed must store exactly what rating everything does."""

from copy import deepcopy
from dataclasses import replace

import pytest
from django.db import transaction

from companies.filings.importing.undoing import undo
from companies.filings.models import Import
from companies.jobs.models import Job
from diagnostics.alerts.models import Alert
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.computing import publishing, scheduling
from diagnostics.ratings.models import GroupFit, GroupTable, PeerGroup, PeerSheet, Rating
from diagnostics.ratings.storage import sheet_format, tables
from tests.support.builders import TROUBLED, filing, varied
from tests.support.world import World, run_jobs

YEARS = ("2022", "2023", "2024")


def stored(world):
    def rows(model, *order):
        return [row[1:] for row in model.objects.order_by(*order).values_list()]

    def packed(model, order):
        return [(*row[:-1], bytes(row[-1])) for row in rows(model, "group", "period", order)]

    with world.scope():
        return {
            "ratings": rows(Rating, "company", "period", "group"),
            "fits": rows(GroupFit, "group", "period"),
            "tables": packed(GroupTable, "part"),
            "sheets": packed(PeerSheet, "last_company"),
            "alerts": rows(Alert, "pk"),
        }


def assert_as_after_a_full_run(world):
    mended = stored(world)
    with world.scope(), transaction.atomic():
        scheduling.rate_everything(regroup=True)
    run_jobs()
    assert mended == stored(world)
    with world.scope():
        assert not Job.objects.exclude(error="").exists()


@pytest.fixture
def loaded(monkeypatch):
    """The companies whose filings each run read."""
    runs, diagnose = [], publishing.diagnose

    def noting(statements, *arguments):
        runs.append(set(statements.filings["company"]))
        return diagnose(statements, *arguments)

    monkeypatch.setattr(publishing, "diagnose", noting)
    return runs


@pytest.fixture(autouse=True, scope="module")
def several_parts_and_sheets():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tables, "COMPANIES_IN_A_PART", 6)
        patch.setattr(sheet_format, "COMPANIES_ON_A_SHEET", 4)
        yield


@pytest.fixture(scope="module")
def _region(module_db, several_parts_and_sheets):
    """Metals, with peers of which some stand in at 2024, and food."""
    world = World("region")
    metals = [row for year in YEARS for row in varied(14, year, seed=int(year))]
    food = [row for year in YEARS for row in varied(6, year, "10.51", int(year), "F")]
    world.upload(metals + food)
    peers = varied(6, "2023", seed=1, prefix="P") + varied(3, "2024", seed=2, prefix="P")
    world.upload(peers, monitored=False)
    return world


@pytest.fixture
def region(_region, db):
    return deepcopy(_region)


CHANGES = {
    "the last year": [filing("C03", "2024", TROUBLED)],
    "the first year": [filing("C03", "2022", TROUBLED)],
    "a new company, first in order": [filing("A", "2023"), filing("A", "2024", TROUBLED)],
    "a move to another group": [filing("C03", "2024", industry="10.51")],
    "a move at every period": [filing("C03", year, industry="10.51") for year in YEARS],
    "a peer that becomes monitored": [filing("P05", "2023", TROUBLED)],
    "a new period, with no peers": [filing("F01", "2025Q1", industry="10.51")],
    "an earlier period, with no peers": [filing("F01", "2021", industry="10.51")],
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_and_its_undoing_read_only_that_company(region, change, loaded):
    before = stored(region)["ratings"]
    upload = region.upload(CHANGES[change])
    assert loaded == [{CHANGES[change][0]["company"]}]
    assert stored(region)["ratings"] != before
    assert_as_after_a_full_run(region)

    with region.scope():
        undo(Import.objects.get(pk=upload.pk), "tests")
    run_jobs()
    assert len(loaded[-1]) <= 1
    assert_as_after_a_full_run(region)


def test_a_corrected_peer_still_stands_in(region, loaded):
    region.upload([filing("P05", "2023", TROUBLED)], monitored=False)
    assert loaded == [{"P05"}]
    assert [row["period"] for row in region.listed("rankings/", company="P05")] == [
        "2024Q4",
        "2023Q4",
    ]
    assert_as_after_a_full_run(region)


def test_unchanged_peers_stand_in_at_a_new_period_and_leave_with_it(region):
    upload = region.upload([filing("C03", "2025Q1")])
    seated = {row["company"] for row in region.listed("rankings/", period="2025Q1")}
    assert seated == {"C03", "P00", "P01", "P02"}
    assert_as_after_a_full_run(region)
    with region.scope():
        undo(Import.objects.get(pk=upload.pk), "tests")
    run_jobs()
    assert not region.listed("rankings/", period="2025Q1")
    assert_as_after_a_full_run(region)


def test_changes_that_wait_together_are_all_rated(region):
    region.upload([filing("C03", "2024", TROUBLED)], run=False)
    region.upload([filing("C04", "2022", TROUBLED), filing("F01", "2024")], run=False)
    run_jobs()
    assert_as_after_a_full_run(region)


def test_a_company_leaves_its_group_even_if_the_next_one_was_rated_first(region, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(publishing, "groups_of", lambda job: [food.pk])
        with region.scope():
            food = PeerGroup.objects.get(key="2-10")
        region.upload(CHANGES["a move at every period"])
    region.upload([filing("F01", "2024", industry="10.51")])
    assert {row["peer_group"] for row in region.listed("rankings/", company="C03")} == {"2-10"}
    assert_as_after_a_full_run(region)


def test_excluded_companies_stay_out_of_the_fit_until_they_are_renamed(region):
    region.adopt(replace(Methodology(), excluded=("C01", "C02")))
    region.upload([filing("C03", "2023", TROUBLED)])
    assert_as_after_a_full_run(region)
    form = {"identifier": "Z", "monitored": "True", "assigned_edition": 2}
    region.post(f"companies/{region.company('C01').pk}/edit/", form)
    run_jobs()
    assert region.company("Z")
    assert_as_after_a_full_run(region)


def test_a_correction_writes_little_again(region):
    """Sheets from its period on, parts that hold the company, and no other company's row."""

    def rows():
        with region.scope():
            return (
                set(PeerSheet.objects.values_list("pk", "group__key", "period")),
                set(GroupTable.objects.values_list("pk", "group__key", "period", "part")),
                set(Rating.objects.values_list("pk", "company__identifier")),
            )

    before = rows()
    region.upload([filing("C07", "2023", TROUBLED)])
    sheets, parts, ratings = (
        {row[1:] for row in now - then} for now, then in zip(rows(), before, strict=True)
    )
    assert sheets == {("2-24", "2023Q4"), ("2-24", "2024Q4")}
    assert parts == {("2-24", "2023Q4", 1), ("2-24", "2024Q4", 1)}
    assert ratings == {("C07",)}


def test_a_group_stored_by_an_earlier_release_is_rated_whole(region, loaded):
    with region.scope():
        GroupTable.objects.filter(group__key="2-24").update(keys=["company_id"])
    region.upload([filing("C03", "2024", TROUBLED)])
    assert [len(companies) for companies in loaded] == [20]
    assert_as_after_a_full_run(region)


def test_small_groups_share_a_job_and_a_large_one_has_its_own(world, monkeypatch, loaded):
    monkeypatch.setattr(scheduling, "COMPANIES_IN_A_JOB", 10)
    sizes = {"24": 12, "10": 5, "11": 4, "13": 3}
    world.upload(
        [row for code, n in sizes.items() for row in varied(n, industry=code, prefix=f"G{code}")]
    )
    assert [len(companies) for companies in loaded] == [12, 9, 3]
    assert len(world.listed("rankings/")) == 24
