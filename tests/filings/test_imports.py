import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from companies.filings.importing import jobs
from companies.filings.loading import load_as_filed
from companies.filings.models import Company, Filing
from tests.readers.test_workbook import workbook
from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.paths import DATA
from tests.support.world import run_jobs


def counts(upload):
    return upload.added, upload.changed, upload.unchanged, upload.skipped


def file(content, name="statements.csv"):
    return SimpleUploadedFile(name, content)


def test_the_api_answers_at_once_and_says_done_only_when_results_are_visible(world):
    client = world.key_client()
    sent = client.post(world.api_url("imports/"), {"file": file(to_csv([filing(base=TROUBLED)]))})
    assert (sent.status_code, sent.json()["status"]) == (202, "queued")
    address = world.api_url(f"imports/{sent.json()['id']}/")
    run_jobs(limit=1)
    assert (client.get(address).json()["status"], world.alerts()) == ("running", [])
    run_jobs()
    report = client.get(address).json()
    assert (report["status"], report["counts"]["added"], report["errors"]) == ("done", 1, [])
    assert world.alerts() == [("A", "2024Q4", "pre_crisis")]
    assert world.company("A").monitored


def test_the_apis_options(world):
    options = {"monitored": "false", "period": "3 кв. 2024", "unit": "million", "edition": "1"}
    content = workbook(data=[["company", "okved", 1600], ["A", "27.1", 2]])
    world.key_client().post(world.api_url("imports/"), {"file": file(content)} | options)
    run_jobs()
    (row,) = world.listed("rankings/")
    assert (row["period"], row["peer_group"], row["monitored"]) == ("2024Q3", "1-27", False)
    with world.scope():
        assert load_as_filed(Filing.objects.all()).line("1600").tolist() == [2000]


@pytest.mark.parametrize("option", ["period", "unit", "edition"])
def test_a_bad_option_is_named(world, option):
    sent = world.key_client().post(world.api_url("imports/"), {"file": file(b"x"), option: "?"})
    assert (sent.status_code, list(sent.json())) == (400, [option])


def test_the_page_polls_and_then_reports(world):
    client = world.client("analyst")
    rows = [filing(), filing(), filing("B", cash="lots")]
    preview = client.post(world.url("imports/"), {"file": file(to_csv(rows))}).url
    run_jobs()
    confirmed = client.post(preview, {"monitored": True, "confirm": ""}, follow=True)
    address = confirmed.request["PATH_INFO"]
    assert "hx-trigger" in client.get(address, headers={"HX-Target": "results"}).text
    run_jobs()
    report = client.get(address, headers={"HX-Target": "results"}).text
    assert "hx-trigger" not in report
    assert "An exact copy of row 2" in report
    assert "“lots” is not a number" in report
    assert "Row 4, column “cash”" in report
    assert "«lots» — не число" in world.client("viewer", "ru").get(address).text


def test_the_same_statements_again_change_nothing_even_in_another_layout(world):
    assert counts(world.upload((DATA / "clean.csv").read_bytes())) == (4, 0, 0, 0)
    alerts = world.listed("alerts/")
    for name in ("clean.csv", "excel-ru.csv"):
        again = world.upload((DATA / name).read_bytes())
        assert counts(again) == (0, 0, 4, 0)
        with world.scope():
            assert (Filing.objects.count(), again.progress.groups) == (4, 0)
    assert world.listed("alerts/") == alerts


def test_a_repeat_is_not_done_before_the_first_uploads_ratings(world):
    world.upload(varied(5), run=False)
    again = world.upload(varied(5), run=False)
    run_jobs(limit=2)
    assert world.report(again)["status"] == "running"


def test_a_correction_is_a_new_revision_and_the_old_one_and_its_file_are_kept(world):
    first = world.upload([filing(cash=120), filing("B")])
    assert counts(world.upload([filing(cash=7), filing("B"), filing("C")])) == (1, 1, 1, 0)
    with world.scope():
        revisions = Filing.objects.filter(company__identifier="A").order_by("revision")
        assert [(f.revision, f.is_current) for f in revisions] == [(1, False), (2, True)]
        assert load_as_filed(revisions).line("1250").tolist() == [120, 7]
    assert world.listed("rankings/", company="A")[0]["filing_revision"] == 2
    with world.scope():
        kept = world.url(f"imports/files/{first.files.get().pk}/")
    kept = world.client().get(kept)
    assert kept.getvalue() == to_csv([filing(cash=120), filing("B")])


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (b"a,b\n1,2", "No statements")])
def test_an_unreadable_file_stores_nothing_and_names_the_cause(world, content, cause):
    upload = world.upload(content)
    report = world.report(upload)
    assert report["status"] == "failed"
    assert cause in report["errors"][0]["message"]
    assert cause in world.page(f"imports/{upload.pk}/")
    assert world.listed("companies/") == []


def test_a_refused_file_can_be_read_again_with_what_it_lacked(world):
    upload = world.upload(b"inn,1600\nA,5")
    assert world.report(upload)["needed_option"] == "period"
    preview = world.client().post(world.url(f"imports/{upload.pk}/again/")).url
    for button in ("update", "confirm"):
        world.client().post(preview, {"monitored": True, "period": "2022", button: ""})
        run_jobs()
    assert world.listed("companies/")[0]["latest_period"] == "2022Q4"


def test_a_crash_while_storing_leaves_nothing_behind(world, monkeypatch):
    def crash(*args, **kwargs):
        raise OSError("the disk is full")

    monkeypatch.setattr(jobs.companies_changed, "send", crash)
    report = world.report(world.upload(varied(3)))
    assert report["status"] == "failed"
    assert "the disk is full" in report["errors"][0]["message"]
    assert world.listed("companies/") == []


def test_a_file_of_peers_neither_demotes_a_subsidiary_nor_replaces_its_filing(world):
    world.upload([filing()])
    upload = world.upload(
        [filing(base=TROUBLED), filing(period="2023"), filing("P")], monitored=False
    )
    assert counts(upload) == (2, 0, 0, 1)
    assert [(c["company"], c["monitored"]) for c in world.listed("companies/")] == [
        ("A", True),
        ("P", False),
    ]
    assert world.alerts() == []


def test_a_peer_that_is_imported_as_monitored_becomes_so(world):
    world.upload([filing(base=TROUBLED)], monitored=False)
    assert world.alerts() == []
    world.upload([filing(base=TROUBLED)])
    assert world.alerts() == [("A", "2024Q4", "pre_crisis")]


def test_the_name_follows_the_latest_filing_unless_a_person_typed_it(world):
    world.upload([filing(period="2023", name="Old")])
    world.upload([filing(period="2024", name="New")])
    world.upload([filing(period="2022", name="Older")])
    assert world.company("A").name == "New"
    with world.scope():
        Company.objects.update(name="Ours", name_is_typed=True)
    world.upload([filing(period="2025", name="Newer")])
    assert world.company("A").name == "Ours"


def test_the_report_of_a_file_full_of_doubts_is_cut_short(world, monkeypatch):
    monkeypatch.setattr("companies.filings.importing.planning.MOST_DOUBTS", 2)
    upload = world.upload([filing(company, current_assets=900) for company in "ABC"])
    assert (upload.added, upload.warned) == (3, 2)
    assert "Only 2 warnings are listed" in world.page(f"imports/{upload.pk}/")
