import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.exports.test_hostile_names import NAMES
from tests.support.builders import filing, varied
from tests.support.migrated import migrated
from tests.support.servers import Server
from tests.system.browser.test_journeys import go_to
from tests.system.browser.test_monitoring import found

# Plotly would draw these tags, though it ignores <script>.
HOSTILE = [*NAMES, '<a href="/x">link</a><b>&amp;']


@pytest.fixture(scope="module")
def server(chromium, tmp_path_factory):
    with migrated(Server(tmp_path_factory.mktemp("exports"))) as running:
        yield running


def test_an_export_follows_the_filters(page, server, tmp_path):
    names = {"0100000011": "Ёлка", "0200000022": "Ёлка и сын", "0300000033": "Сосна"}
    found(page, server, "forest", [filing(inn, name=name) for inn, name in names.items()])
    go_to(page, "Companies")
    page.get_by_label("Name or INN").fill("елка")
    expect(page.locator("tbody tr")).to_have_count(2)
    for order in ("ascending", "descending"):
        page.get_by_role("link", name="INN or other identifier").click()
        expect(page.locator(f"[aria-sort={order}]")).to_contain_text("INN")
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel").click()
    assert download.value.suggested_filename == "companies.xlsx"
    download.value.save_as(tmp_path / "companies.xlsx")
    rows = [row[:2] for row in load_workbook(tmp_path / "companies.xlsx").active.values]
    assert rows[1:] == [("0200000022", "Ёлка и сын"), ("0100000011", "Ёлка")]


def test_hostile_names_stay_text_in_a_chart(page, server):
    rows = [row | {"name": name} for row, name in zip(varied(4), HOSTILE, strict=True)]
    found(page, server, "hostile", rows)
    go_to(page, "Companies")
    ids = [box.get_attribute("value") for box in page.locator("tbody [name=company]").all()]
    page.goto("/orgs/hostile/companies/compare/?" + "&".join(f"company={pk}" for pk in ids))
    chart = page.locator(".chart.drawn").first
    chart.locator(".point").first.hover(force=True)
    labels = chart.locator(".hovertext tspan.line:first-child")
    expect(labels).to_have_count(len(HOSTILE))
    assert sorted(labels.all_text_contents()) == sorted(HOSTILE)
    expect(chart.locator(".hovertext a")).to_have_count(0)
