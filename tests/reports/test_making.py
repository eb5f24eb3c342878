"""Asking for a report, who may have it, and when the worker will make it."""

import pytest

from companies.jobs.models import Job, JobStatus
from companies.jobs.tasks import run_job
from companies.organisations.models import Membership
from diagnostics.ratings.computing.scheduling import rate_everything
from diagnostics.reports import making
from diagnostics.reports.diagnosis import stored
from diagnostics.reports.models import Report
from diagnostics.reports.ordering import order_diagnosis
from tests.reports.reading import text_of
from tests.support.builders import TROUBLED, filing, varied
from tests.support.world import run_jobs
from tests.tenants.test_confinement import SECRET, accountant  # noqa: F401


def order(world, company="A"):
    with world.scope():
        return order_diagnosis(world.company(company), "", "en", "tests")


def state(world, report):
    return world.key_client().get(world.api_url(f"reports/{report.pk}/")).json()


def attempt(world, report):
    run_job(world.organisation.pk, report.job_id)
    return state(world, report)["status"]


def text(world, report):
    return text_of(world.client().get(world.url(f"reports/{report.pk}/file/")).content)


def latest(world):
    with world.scope():
        return Report.objects.first()


def test_a_viewer_orders_follows_downloads_and_deletes_one(world):
    world.upload([filing(name="<script>")])
    listing = world.post(
        f"reports/diagnosis/{world.company('A').pk}/", {"language": "ru"}, "viewer"
    )
    assert "Queued" in listing
    assert 'hx-trigger="every' in listing
    assert "&lt;script&gt;" in listing
    address = world.url(f"reports/{latest(world).pk}/file/")
    assert world.client("viewer").get(address).status_code == 404

    run_jobs()
    assert 'hx-trigger="every' not in world.page("reports/")
    file = world.client("viewer").get(address)
    assert file["Content-Type"] == "application/pdf"
    assert file["Content-Disposition"] == 'attachment; filename="diagnosis-A-2024Q4-ru.pdf"'
    assert "Финансовая диагностика" in text_of(file.content)
    assert "No reports yet" in world.post("reports/delete/", {"report": latest(world).pk}, "viewer")


def test_a_viewer_cannot_delete_a_colleagues(world):
    world.upload([filing()])
    sent = (world.url("reports/delete/"), {"report": order(world).pk})
    assert world.client("viewer").post(*sent).status_code == 403
    assert world.client("analyst").post(*sent).status_code == 302
    assert latest(world) is None
    run_jobs()
    with world.scope():
        assert not Job.objects.exclude(status=JobStatus.DONE).exists()


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({"kind": "novel"}, "kind"),
        ({"kind": "diagnosis"}, "company"),
        ({"kind": "diagnosis", "company": "nobody"}, "company"),
        ({"kind": "diagnosis", "company": "A", "tag": "x"}, "tag"),
        ({"kind": "pack", "divison": "Metals"}, "divison"),
        ({"kind": "pack", "period": "soon"}, "period"),
        ({"kind": "pack", "language": "fr"}, "language"),
    ],
)
def test_a_bad_order_names_its_field(world, sent, field):
    world.upload([filing()])
    assert list(world.call("post", "reports/", sent, 400)) == [field]


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        ({"kind": "diagnosis", "company": "A", "period": "2020"}, "It has filed for 2024Q4."),
        ({"kind": "pack", "division": "None such"}, "No monitored company with a filing"),
    ],
)
def test_one_that_cannot_be_made_says_why(world, sent, cause):
    world.upload([filing()])
    number = world.call("post", "reports/", sent, 202)["id"]
    report = world.call("get", f"reports/{number}/")
    assert (report["status"], report["file"]) == ("failed", None)
    assert cause in report["error"]
    assert cause in world.page("reports/")
    assert cause in world.call("get", f"reports/{number}/file/", status=404)["detail"]


def test_a_crash_shows_its_cause(world, monkeypatch):
    world.upload([filing()])
    monkeypatch.setattr(making, "typeset", lambda document: 1 / 0)
    order(world)
    run_jobs()
    assert "ZeroDivisionError: division by zero" in world.page("reports/")


def test_a_client_may_ask_for_the_file_as_pdf(world):
    world.upload([filing()])
    report = order(world)
    run_jobs()
    file = world.key_client().get(
        state(world, report)["file"], headers={"Accept": "application/pdf"}
    )
    assert file.content.startswith(b"%PDF")


def test_it_waits_for_an_earlier_import_and_then_for_its_ratings(world):
    world.upload([filing()])
    world.upload([filing(base=TROUBLED)], run=False)
    report = order(world)
    assert attempt(world, report) == "queued"
    run_jobs(limit=1)
    assert attempt(world, report) == "queued"
    with world.scope():
        run_job(world.organisation.pk, Job.objects.last().pk)
    assert attempt(world, report) == "done"
    assert "It passes 2 of 6 checks." in text(world, report)


def test_it_waits_for_a_group_that_shares_its_job_with_others(world):
    world.upload([filing(), filing("B", industry="10.11")], run=False)
    run_jobs(limit=1)
    reports = [order(world, company) for company in "AB"]
    assert [attempt(world, report) for report in reports] == ["queued", "queued"]
    run_jobs()
    assert [state(world, report)["status"] for report in reports] == ["done", "done"]


def test_it_does_not_wait_for_another_industrys_ratings(world):
    world.upload([filing()])
    world.upload([filing("B", industry="10.11")], run=False)
    run_jobs(limit=1)
    assert attempt(world, order(world)) == "done"


def test_it_starts_again_if_the_results_change_while_it_reads_them(world, monkeypatch):
    world.upload([filing()])
    report, compose = order(world), stored.compose

    def interrupted(*arguments):
        monkeypatch.undo()
        world.upload([filing(base=TROUBLED)])
        return compose(*arguments)

    monkeypatch.setattr(stored, "compose", interrupted)
    assert [attempt(world, report), attempt(world, report)] == ["queued", "done"]
    assert "It passes 2 of 6 checks." in text(world, report)


def test_it_is_refused_while_ratings_have_failed(world):
    world.upload(varied(2))
    with world.scope():
        rate_everything(regroup=False)
        Job.objects.filter(status=JobStatus.QUEUED).update(status=JobStatus.FAILED)
    report = order(world, "C00")
    assert attempt(world, report) == "failed"
    assert "could not be computed" in state(world, report)["error"]


def test_a_confined_members_reports_show_no_sibling(world, accountant):  # noqa: F811
    for path in (f"reports/diagnosis/{world.company('OWN').pk}/", "reports/pack/"):
        for role, has_secrets in (("owner", True), (accountant, False)):
            world.post(path, {"language": "en"}, role)
            run_jobs()
            found = text(world, latest(world))
            assert "OWN Works" in found
            assert bool(SECRET.search(found) or "Share of the best" in found) is has_secrets


def test_a_confined_member_gets_only_reports_made_in_their_own_reach(world):
    world.upload(varied(2))
    member, wider = world.confine("analyst", "C00"), order(world, "C00")
    client = world.client(member)
    for sent, status in (("C01", 400), ("C00", 202)):
        response = client.post(world.api_url("reports/"), {"kind": "diagnosis", "company": sent})
        assert response.status_code == status
    run_jobs()
    own = latest(world)

    def statuses():
        return [client.get(world.url(f"reports/{r.pk}/file/")).status_code for r in (own, wider)]

    client.post(world.url("reports/delete/"), {"report": wider.pk})
    assert client.delete(world.api_url(f"reports/{wider.pk}/")).status_code == 404
    assert state(world, wider)["status"] == "done"
    assert statuses() == [200, 404]
    assert [r["id"] for r in client.get(world.api_url("reports/")).json()["results"]] == [own.pk]
    with world.scope():
        Membership.objects.exclude(reach="").update(reach=str(world.company("C01").pk))
    assert statuses() == [404, 404]
