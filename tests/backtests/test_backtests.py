import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from companies.jobs.models import Job
from companies.jobs.tasks import run_job
from diagnostics.backtests.models import BacktestRun
from diagnostics.methods.risk.model import default_model
from tests.methods.test_risk_training import area
from tests.ratings.test_pages import words
from tests.support.builders import fated, varied
from tests.support.world import run_jobs

ROWS = fated(300)
FAILED = [row["equity"] < 0 for row in ROWS[1::2]]
HEADER = b"company,period,distressed\n"


def table(content, name="outcomes.csv"):
    return SimpleUploadedFile(name, content)


def finished(world, **fields):
    client = world.key_client()
    started = client.post(world.api_url("backtests/"), fields)
    assert (started.status_code, started.json()["status"]) == (202, "queued")
    run_jobs()
    return client.get(started["Location"]).json()


def method(answer, key):
    return next(each for each in answer["backtest"]["methods"] if each["key"] == key)


def test_derived_outcomes_through_the_api_and_on_the_page(world, rival):
    world.upload(ROWS)
    rival.upload(fated(40, seed=1))
    answer = finished(world)
    assert (answer["status"], answer["error"], answer["methodology_version"]) == ("done", "", 1)
    assert (answer["backtest"]["cases"], answer["backtest"]["events"]) == (300, sum(FAILED))
    stored = {r["company"]: r["risk_score"] for r in world.listed("rankings/", period="2020")}
    expected = area([stored[row["company"]] for row in ROWS[::2]], FAILED)
    assert method(answer, "risk_score")["auc"]["value"] == pytest.approx(expected)
    assert answer["refit"]["default"]["auc"]["value"] == pytest.approx(expected, abs=1e-4)

    text = words(world.page(f"backtests/{answer['id']}/", "viewer"))
    assert f"The risk score's AUC {expected:.3f}" in text
    assert "Too little data to measure" in text
    assert "Propose as a new" not in text
    assert [row["id"] for row in world.listed("backtests/")] == [answer["id"]]
    assert rival.listed("backtests/") == []


def test_uploaded_outcomes_replace_derived_ones_and_their_name_stays_text(world):
    world.upload(ROWS[:40])
    lines = [f"{row['company']},2021,{int(n < 3)}\n" for n, row in enumerate(ROWS[:20:2])]
    content = HEADER + "".join(lines).encode() + b"stranger,2021,1\n"
    form = {"outcomes": table(content, "<i>fates.csv"), "horizon_months": 12}
    address = world.client("analyst").post(world.url("backtests/new/"), form).url
    assert "Waiting for a worker" in world.client().get(address).content.decode()
    run_jobs()
    page = world.client().get(address).content.decode()
    assert "<i>fates" not in page + world.page("backtests/")
    text = words(page)
    assert "Outcomes from <i>fates.csv, within 12 months" in text
    assert "Filings tested 10 Companies: 10 2020 Q4 Distress followed 3" in text
    assert "Few companies fell into distress (3)" in text
    assert "No filing precedes the outcome within the horizon 1" in text
    assert "A fit needs 30 companies that fell into distress" in text
    refused = world.client().post(f"{address}refit/", follow=True)
    assert "gave no refitted score" in refused.content.decode()


def test_a_refit_becomes_a_version_and_the_default_can_return(world):
    world.upload(ROWS)
    answer, client = finished(world), world.client("analyst")
    address = f"backtests/{answer['id']}/"
    fitted = answer["refit"]["model"]["evidence"]["auc"]["value"]
    assert f"Refitted, cross-validated AUC {fitted:.3f}" in words(world.page(address))

    def adopt(path):
        proposal = client.post(world.url(path)).url
        run_jobs()
        text = words(client.get(proposal).content.decode())
        client.post(proposal)
        run_jobs()
        return text

    def grades():
        return {r["company"]: r["risk_grade"] for r in world.listed("rankings/", period="2022")}

    before, proposed = grades(), adopt(f"{address}refit/")
    moved = sum(grade != before[company] for company, grade in grades().items())
    assert moved and f"Risk score's grade {moved} " in proposed
    assert "Model: Default → The organisation's own model" in proposed
    assert "This model is in force" in world.page(address)
    assert f"AUC in cross-validation {fitted:.3f}" in words(world.page("methodology/risk/"))
    again = finished(world)
    assert "Some cases (300) are from periods" in world.page(f"backtests/{again['id']}/")

    adopt("methodology/risk/default/")
    assert (world.methodology().version, world.methodology().risk) == (3, default_model())
    assert grades() == before


def test_peers_are_tested_only_when_asked(world):
    world.upload(ROWS[:200], monitored=False)
    assert "Include the peers" in finished(world)["error"]
    world.upload(ROWS[200:400])
    assert finished(world)["backtest"]["cases"] == 100
    assert finished(world, with_peers=True)["backtest"]["cases"] == 200


@pytest.mark.parametrize(
    ("rows", "cause", "in_russian"),
    [
        ([], "Import statements first", "Нет отчётности"),
        (varied(3), "is followed for 24 months", "на 24 мес."),
        ([row | {"equity": 500} for row in ROWS[:6]], "nothing to warn of", "не о чем"),
    ],
)
def test_a_history_that_shows_nothing_says_why_to_each_reader(world, rows, cause, in_russian):
    if rows:
        world.upload(rows)
    answer = finished(world)
    assert (answer["status"], answer["backtest"]) == ("failed", None)
    assert cause in answer["error"]
    assert in_russian in world.page(f"backtests/{answer['id']}/", language="ru")


@pytest.mark.parametrize(
    ("content", "months", "cause"),
    [
        (HEADER + b"A,2022,maybe\n", 24, "Row 2, column “distressed”: “maybe” is neither"),
        (b"", 24, "needs the columns"),
        (b"PK\x03\x04 not a workbook", 24, "damaged"),
        (HEADER + b"A,2022,1\n" * 2_000_000, 24, "may have 16 MB"),
        (HEADER + b"A,2022,1\n", 7, "whole quarters"),
    ],
    ids=["answer", "empty", "damaged", "large", "horizon"],
)
def test_bad_input_is_refused_at_once(world, content, months, cause):
    for client, address, status in [
        (world.client(), world.url("backtests/new/"), 200),
        (world.key_client(), world.api_url("backtests/"), 400),
    ]:
        response = client.post(address, {"outcomes": table(content), "horizon_months": months})
        assert response.status_code == status
        assert cause in response.content.decode()
    with world.scope():
        assert not BacktestRun.objects.exists()


def test_outcomes_under_another_name_are_not_ignored(world):
    response = world.key_client().post(world.api_url("backtests/"), {"file": table(HEADER)})
    assert (response.status_code, list(response.json())) == (400, ["file"])


def test_it_waits_for_an_earlier_import(world):
    world.upload(ROWS[:200], run=False)
    client = world.key_client()
    address = client.post(world.api_url("backtests/"))["Location"]
    with world.scope():
        job = Job.objects.get(kind="backtest")
    run_job(job.organisation_id, job.pk)
    assert client.get(address).json()["status"] == "queued"
    run_jobs()
    assert client.get(address).json()["backtest"]["cases"] == 100
