import re

import pytest
from playwright.sync_api import expect

from tests.support.paths import DATA
from tests.support.world import PASSWORD


def go_to(page, section):
    page.get_by_role("navigation", name="Sections").get_by_role("link", name=section).click()


def search(page, text):
    with page.expect_response(lambda response: "q=" in response.url):
        page.get_by_role("searchbox").fill(text)


def upload(page, path):
    go_to(page, "Imports")
    page.get_by_label("Statements files").set_input_files(path)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import").click(timeout=60_000)
    expect(page.get_by_role("heading", name="Imported and rated")).to_be_visible(timeout=180_000)


def test_from_the_rosstat_file_to_metallurgy_and_its_alerts(real_data, signed_in):
    page = signed_in
    page.locator(".switcher summary").click()
    page.get_by_role("link", name="Demo Region").click()
    upload(page, real_data / "rosstat-2013.csv")
    expect(page.locator(".tile", has_text="Added")).to_contain_text("8,339")
    expect(page.locator(".tile", has_text="Skipped")).to_contain_text("5")

    page.get_by_role("link", name="See the rankings").click()
    page.get_by_label("Industry").select_option(label="27 Metallurgy (106)")
    expect(page.get_by_role("heading", level=1)).to_have_text("Metallurgy")
    expect(page.locator("#results td:first-child")).to_have_text([str(n) for n in range(1, 51)])
    expect(page.locator(".chart.drawn")).to_have_count(1)
    search(page, "северсталь 3528000597")
    expect(page.locator("#results tbody tr")).to_have_text([re.compile("Normal 4/6")])

    go_to(page, "Alerts")
    for inn in ("7450001007", "7401000473"):
        search(page, inn)
        alert = re.compile(rf"{inn}.*Pre-crisis.*2 of 6 checks pass.*cash ratio", re.DOTALL)
        expect(page.locator("#results tbody tr")).to_have_text(["2013 Q4", alert])
    search(page, "3528000597")
    expect(page.locator("#results")).to_contain_text("Nothing matches")


def test_a_new_owner_goes_from_the_link_to_a_verdict(page, server):
    page.goto(server.run("create-org", "new", "--owner", "owner@new.example").stdout.strip())
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    page.get_by_role("button", name="Join").click()
    expect(page.get_by_text("No monitored company has filed yet")).to_be_visible()
    upload(page, DATA / "excel-ru.csv")
    page.get_by_role("link", name="See the alerts").click()
    page.get_by_role("link", name="Образец").first.click()
    expect(page.get_by_role("heading", name="The company is in crisis")).to_be_visible()


def test_from_the_portfolio_to_the_lines_behind_a_number(signed_in):
    page = signed_in
    expect(page.get_by_text("are invented")).to_be_visible()
    page.locator("#urgent .company").first.click()
    expect(page.locator("#checks .chart.drawn")).to_have_count(7)
    page.locator(".chart.large").hover()
    expect(page.locator(".hovertext")).to_contain_text("checks pass")
    page.locator(".check .figure").first.click()
    expect(page.get_by_role("dialog")).to_contain_text("1250")
    page.keyboard.press("Escape")
    page.get_by_label("Period").select_option("2020Q1")
    expect(page.get_by_text("This is what was known for 2020 Q1")).to_be_visible()
    expect(page.locator("#checks .chart.drawn")).to_have_count(7)


def test_the_rankings_filters_live_in_the_address(signed_in):
    page = signed_in
    page.goto("/orgs/demo-region/rankings/")
    page.get_by_label("Rank by").select_option("solvency")
    expect(page).to_have_url(re.compile("by=solvency"))
    page.get_by_role("link", name="In a year").click()
    expect(page).to_have_url(re.compile("sort=-movement"))
    page.get_by_role("navigation", name="Pages").get_by_role("link", name="2", exact=True).click()
    expect(page.get_by_text("51–100 of")).to_be_visible()
    rows = page.locator("#results .company").all_text_contents()
    page.reload()
    expect(page.get_by_label("Rank by")).to_have_value("solvency")
    expect(page.locator("#results .company")).to_have_text(rows)
    page.go_back()
    expect(page.get_by_text("1–50 of")).to_be_visible()


@pytest.mark.parametrize("language", ["English", "Русский"])
def test_no_page_is_wider_than_a_phone(signed_in, language):
    page = signed_in
    page.set_viewport_size({"width": 360, "height": 740})
    page.locator(".account summary").click()
    page.get_by_role("button", name=language).click()
    expect(page.locator("h1")).to_have_text("Portfolio" if language == "English" else "Портфель")
    company = page.locator(".company").first.get_attribute("href")
    sections = [link.get_attribute("href") for link in page.locator(".sidebar nav a").all()]
    of_company = (
        "",
        "edit/",
        "dynamics/",
        "working-capital/",
        "value-added/",
        "scores/",
        "what-if/",
    )
    others = ("imports/1/", "rankings/league/", "rankings/working-capital/", "methodology/studies/")
    others += ("alerts/1/", "alerts/rules/", "alerts/rules/new/", "mail/", "calendar/schedule/")
    others += ("companies/compare/?company=1&company=2",)
    others += tuple(f"methodology/settings/{s}/" for s in ("crisis", "peers", "dynamics", "zones"))
    addresses = [*sections, *(company + tab for tab in of_company)]
    tabs = ("new/?template=strongest", "1/", "1/excluded/", "1/rules/", "1/freeze/")
    addresses += [f"/orgs/demo-region/programmes/{tab}" for tab in tabs]
    for address in (*addresses, *(f"/orgs/demo-holding/{path}" for path in others)):
        page.goto(address)
        expect(page.locator(".chart:not(.drawn)")).to_have_count(0)
        assert page.evaluate("() => document.documentElement.scrollWidth") == 360, address


def test_the_api_reference_shows_the_routes(page):
    page.goto("/api/v1/docs/")
    # So long a list is drawn only as far as it is scrolled.
    expect(page.get_by_text("List the organisation's own rules")).to_be_visible()
