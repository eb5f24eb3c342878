"""Revisions, undoing, and filings typed by hand."""

from companies.filings.loading import current_filings, load_as_filed
from companies.filings.models import Company, Filing
from companies.jobs.tasks import run_job
from companies.readers.reading import Reading
from tests.ratings.test_pages import words
from tests.readers.test_tax_xml import FILES, FULL, OURS
from tests.readers.writers import as_tax_xml
from tests.support.builders import TROUBLED, amounts, filing, passing, varied
from tests.support.world import run_jobs
from tests.tuning.forms import press, submit


def stored(world, *lines):
    with world.scope():
        return amounts(Reading(load_as_filed(current_filings()).in_order(), [], []), *lines)


def undo(world, upload):
    return press(world, f"imports/{upload.pk}/undo/")


def filings_of(world, company, rest):
    return f"companies/{world.company(company).pk}/filings/{rest}"


def test_a_revision_shows_what_it_changed(world):
    world.upload([filing()])
    world.upload([filing(cash=100, receivables=220)])
    text = words(world.page(filings_of(world, "A", "2024Q4/"), "viewer"))
    assert "Difference 1230 Receivables 200 220 +20 1250 Cash 120 100 −20 Export" in text


def test_undoing_brings_back_filings_ratings_names_and_roles(world):
    world.upload([filing(name="Old"), *varied(5)], monitored=False)
    before = world.listed("rankings/"), world.listed("companies/")
    mistake = world.upload([filing(base=TROUBLED, name="New"), filing("Z", base=TROUBLED)])
    assert len(world.alerts()) == 2
    assert "This import was undone" in undo(world, mistake).text
    assert (world.listed("rankings/"), world.listed("companies/")) == before
    assert world.alerts() == []
    assert "nothing that can be undone" in undo(world, mistake).text
    assert world.upload([filing(base=TROUBLED), filing("Z")]).added == 1


def test_undoing_the_only_import_empties_the_pages(world):
    upload = world.upload([filing(base=TROUBLED)])
    undone = world.key_client().post(world.api_url(f"imports/{upload.pk}/undo/"))
    run_jobs()
    assert undone.status_code == 200
    assert world.listed("rankings/") == world.listed("companies/") == world.alerts() == []
    assert "No monitored company" in world.page()
    assert "undone" in world.page(filings_of(world, "A", "2024Q4/"))


def test_undoing_an_earlier_import_leaves_a_later_one_in_force(world):
    first, second, third = (world.upload([filing(cash=cash)]) for cash in (1, 2, 3))
    for upload, cash in ((second, [[3]]), (third, [[1]]), (first, [])):
        undo(world, upload)
        assert list(stored(world, "1250").values()) == cash


def test_notes_and_the_industry_survive_an_upload_that_lacks_them(world):
    world.upload([filing()])
    submit(
        world, filings_of(world, "A", "2024Q4/edit/"), line_depreciation="40", line_headcount="12"
    )
    world.upload([filing(cash=7, industry="")])
    assert stored(world, "1250", "depreciation", "headcount") == {("A", "2024Q4"): [7, 40, 12]}
    assert world.listed("rankings/")[0]["industry"] == "24.10"


def test_an_untouched_form_changes_nothing(world):
    world.upload([filing(cash=120.125), passing("B", "2024", 3)])
    world.upload(FILES["5.03"])
    for company in ("A", "B", OURS):
        for language in ("en", "ru"):
            submit(world, filings_of(world, company, "2024Q4/edit/"), language)
    with world.scope():
        assert Filing.objects.count() == 3


def test_a_filing_is_typed_as_on_paper(world):
    with world.scope():
        Company.objects.create(identifier="A")
    path = filings_of(world, "A", "new/")
    typed = {"period": "2024", "line_1250": "1 200,5", "line_1370": "(30)", "line_1520": "1230,5"}
    assert "Это не число" in submit(world, path, "ru", **typed, line_1210="много").text
    submit(world, path, "ru", **typed)
    assert stored(world, "1600", "1300", "1500", "2110") == {
        ("A", "2024Q4"): [1200.5, -30, 1230.5, None]
    }
    assert world.listed("rankings/")[0]["period"] == "2024Q4"
    assert (
        "a filing that you have not seen" in submit(world, path, line_1250="1", period="2024").text
    )


def test_an_edit_of_a_filing_that_has_since_changed_is_not_saved(world):
    world.upload([filing()])
    with world.scope():
        seen = Filing.objects.get().pk
    world.upload([filing(cash=7)])
    page = submit(world, filings_of(world, "A", "2024Q4/edit/"), based_on=seen, line_1250="8")
    assert ("have not seen" in page.text, stored(world, "1250")["A", "2024Q4"]) == (True, [7])


def test_a_large_upload_cannot_overwrite_its_later_correction(world):
    first, correction = (world.upload([filing(cash=cash)], run=False) for cash in (1, 2))
    for upload in (correction, first):
        run_job(world.organisation.pk, upload.job_id)
    run_jobs()
    assert stored(world, "1250") == {("A", "2024Q4"): [2]}


def test_an_older_correction_does_not_replace_a_later_one(world):
    world.upload(as_tax_xml("5.08", FULL | {"ФинРез/Выруч": (1501, 1400)}, НомКорр="2"))
    assert world.upload(FILES["5.08"]).skipped == 1
    assert stored(world, "2110")[OURS, "2024Q4"] == [1501]


def test_a_filing_takes_over_from_a_comparative_and_the_restatement_is_shown_by_its_ratings(world):
    world.upload(FILES["5.08"])
    assert [row["period"] for row in world.listed("rankings/")] == ["2024Q4", "2023Q4"]
    world.upload(as_tax_xml("5.08", FULL, ОтчетГод="2023"))
    assert world.listed("rankings/", period="2023")[0]["data_doubts"] == ["restated"]
    assert "restates line 1600 from 1,000 to 900" in world.page(filings_of(world, OURS, "2023Q4/"))
    for path in ("rankings/", "rankings/league/"):
        assert "A later filing restates it" in world.page(path, period="2023Q4"), path
    for tab in ("", "dynamics/", "working-capital/", "value-added/", "scores/"):
        assert "a later filing restates it" in world.company_page(OURS, tab, period="2023Q4")


def test_a_doubt_is_shown_beside_an_alert_and_on_the_portfolio(world):
    world.upload([filing(base=TROUBLED, total_assets=1100)])
    for path in ("", "alerts/"):
        assert "Some totals do not add up" in world.page(path), path
