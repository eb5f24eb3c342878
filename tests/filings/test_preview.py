import io

from openpyxl import load_workbook

from companies.filings.models import Import, KeptFile
from tests.filings.test_corrections import stored
from tests.filings.test_imports import file
from tests.ratings.test_pages import words
from tests.support.builders import filing, to_csv
from tests.support.paths import DATA
from tests.support.world import run_jobs
from tests.tuning.forms import follow

TURNOVER = "inn,year,1600,Обороты\nA,2024,5,9".encode()


def preview(world, *contents):
    client = world.client("analyst")
    files = [file(content, f"{number}.csv") for number, content in enumerate(contents)]
    return follow(client, client.post(world.url("imports/"), {"file": files}))


def answer(world, page, button="update", **data):
    client, address = world.client("analyst"), page.request["PATH_INFO"]
    client.post(address, {"monitored": True, button: ""} | data)
    run_jobs()
    return client.get(address, follow=True)


def map_turnover(world, page):
    (heading,) = page.context["sources"][0]["unused"]
    return answer(world, page, **{heading["name"]: "2110"})


def test_nothing_is_stored_until_the_preview_is_confirmed(world):
    page = preview(world, *(path.read_bytes() for path in sorted((DATA / "form").iterdir())))
    text = words(page.text)
    assert "Companies 2 new: 2 Filings to add 4 2023 Q4 – 2024 Q4" in text
    assert "101,300" in text
    assert "A printout of the forms 0.csv · 2 of this kind · Thousands of roubles" in text
    assert world.listed("companies/") == world.listed("imports/") == []
    assert "Imported and rated" in answer(world, page, "confirm", monitored=False).text
    assert [company["monitored"] for company in world.listed("companies/")] == [False, False]


def test_what_is_ambiguous_is_asked(world):
    page = preview(world, b"inn\tyear\t1600\nA\t2024\t1,234")
    assert page.context["question"].name == "decimal"
    assert 'id="confirm"' not in page.text
    answer(world, answer(world, page, decimal="point"), "confirm", decimal="point")
    assert stored(world, "1600") == {("A", "2024Q4"): [1234]}


def test_settings_that_were_not_previewed_are_not_imported(world):
    page = answer(world, preview(world, to_csv([filing()])), "confirm", unit="million")
    assert "look at the new preview" in page.text
    assert "1,000,000" in page.text
    assert world.listed("companies/") == []


def test_a_mapping_is_remembered_for_that_shape_and_that_tenant(world, rival):
    answer(world, map_turnover(world, preview(world, TURNOVER)), "confirm")
    next_year = TURNOVER.replace(b"2024", b"2025")
    for tenant in (world, rival):
        tenant.upload(next_year)
    assert stored(world, "2110") == {("A", "2024Q4"): [9], ("A", "2025Q4"): [9]}
    assert stored(rival, "2110") == {("A", "2025Q4"): [None]}


def test_a_discarded_preview_leaves_nothing(world):
    page = map_turnover(world, preview(world, TURNOVER))
    world.client().post(page.request["PATH_INFO"], {"discard": ""})
    with world.scope():
        assert (Import.objects.count(), KeptFile.objects.count()) == (0, 0)
    world.upload(TURNOVER)
    assert stored(world, "2110") == {("A", "2024Q4"): [None]}


def test_the_api_takes_many_files_a_mapping_and_quarters(world):
    quarters = [TURNOVER.replace(b"2024", period) for period in (b"2024Q1", b"2024Q2")]
    sent = {"file": [file(q) for q in quarters], "map": ["Обороты=2110"], "flows": "quarter"}
    assert world.key_client().post(world.api_url("imports/"), sent).status_code == 202
    run_jobs()
    world.upload(b"inn,period,1600,2110\nA,2024Q3,5,2", flows="quarter")
    assert list(stored(world, "2110").values()) == [[9], [18], [20]]


def test_the_report_lists_each_bad_row_as_text(world):
    upload = world.upload([filing(), filing("=1+1", cash="lots")])
    report = world.client("viewer").get(world.url(f"imports/{upload.pk}/report/"))
    rows = list(load_workbook(io.BytesIO(report.content)).active.iter_rows(min_row=2))
    (skipped,) = (row for row in rows if row[0].value == "Skipped")
    assert [cell.value for cell in skipped[3:6]] == [3, "cash", "=1+1"]
    assert skipped[5].data_type == "s"


def test_the_template_imports_as_it_is_in_both_languages(world):
    for year, language in ((2023, "en"), (2024, "ru")):
        download = world.client("analyst", language).get(world.url("imports/template/"))
        book, content = load_workbook(io.BytesIO(download.content)), io.BytesIO()
        headers = [cell.value for cell in book.active[4]][4:]
        typed = {"1600": 5, "2110": 9}
        cells = [typed.get(header[:4]) for header in headers[:-1]]
        book.active.append(["0100000011", "Пример", "24.10", str(year), *cells, 12])
        book.save(content)
        with world.scope():
            assert not world.upload(content.getvalue()).notes.filter(code__startswith="unused")
    assert list(stored(world, "1600", "2110", "headcount").values()) == [[5, 9, 12]] * 2
