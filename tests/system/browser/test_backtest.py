from playwright.sync_api import expect

from tests.system.browser.test_methodology import PATIENCE


def test_a_back_test_appears_when_the_worker_has_finished(signed_in):
    page = signed_in
    page.goto("/orgs/demo-region/backtests/")
    page.get_by_role("button", name="Start a back-test").click()
    expect(page.get_by_role("heading", name="ROC curves")).to_be_visible(timeout=PATIENCE)
    curves = page.locator(".chart .scatterlayer .trace")
    expect(curves).to_have_count(5)
    page.locator(".chart .traces", has_text="Springate").locator(".legendtoggle").click()
    expect(curves).to_have_count(6)
