import re

from playwright.sync_api import expect

from tests.system.browser.test_journeys import go_to

PATIENCE = 120_000


def apply_and_count_alerts(page, version):
    page.get_by_role("button", name=f"Apply as version {version}").click(timeout=PATIENCE)
    expect(page.get_by_text(f"Version {version} is in force")).to_be_visible()
    expect(page.get_by_text("Ratings are being computed")).to_have_count(0, timeout=PATIENCE)
    return count_alerts(page)


def count_alerts(page):
    go_to(page, "Alerts")
    expect(page.get_by_role("heading", name="Alerts")).to_be_visible()
    page.goto(page.url + "?period=2025Q4")
    return int(re.search(r"of ([\d,]+)", page.locator(".pager").inner_text())[1].replace(",", ""))


def test_calibrating_applying_and_rolling_back(signed_in):
    page = signed_in
    page.goto("/orgs/demo-region/")
    alerts_by_default = count_alerts(page)

    go_to(page, "Methodology")
    page.get_by_role("link", name="Research").click()
    page.get_by_role("button", name="Calibrate the crisis test").click()
    expect(page.locator(".matrix tbody tr")).to_have_count(18, timeout=PATIENCE)
    row = page.get_by_role("row", name="Payables turnover").first
    row.get_by_role("checkbox").check()
    row.get_by_label("Threshold").fill("1.25")
    page.get_by_role("button", name="Preview the effect").click()
    expect(page.get_by_text("Payables turnover: > 1.25")).to_be_visible()
    moved = page.locator(".tile", has_text="Crisis status").locator("b")
    expect(moved).to_have_text(re.compile("^[1-9]"), timeout=PATIENCE)
    assert apply_and_count_alerts(page, 2) != alerts_by_default

    go_to(page, "Methodology")
    page.get_by_role("link", name="Versions").click()
    page.get_by_role("button", name="Roll back to this").click()
    expect(page.get_by_role("heading", name="Roll back to version 1")).to_be_visible()
    assert apply_and_count_alerts(page, 3) == alerts_by_default


def test_each_method_draws_its_charts(signed_in):
    page = signed_in
    page.locator("#urgent .company").first.click()
    for tab in ("Reference dynamics", "Working capital", "Value-added rating", "Classic scores"):
        page.locator(".tabs").get_by_role("link", name=tab).click()
        expect(page.locator(".tabs [aria-current]")).to_have_text(tab)
        expect(page.locator(".chart.drawn").first).to_be_visible()
        expect(page.locator(".chart:not(.drawn)")).to_have_count(0)

    page.goto("/orgs/demo-holding/rankings/working-capital/")
    page.get_by_label("Add a company").select_option(index=1)
    expect(page.get_by_role("checkbox")).to_have_count(5)
    page.get_by_role("checkbox").first.click()
    expect(page.get_by_role("checkbox")).to_have_count(4)
