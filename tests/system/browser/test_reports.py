from playwright.sync_api import expect

from tests.reports.reading import text_of
from tests.system.browser.test_methodology import PATIENCE


def downloaded(page):
    """The latest report's text, once the list has come to offer it by itself."""
    link = page.locator("#results li").first.get_by_role("link", name="Download")
    expect(link).to_be_visible(timeout=PATIENCE)
    with page.expect_download() as download:
        link.click()
    return text_of(download.value.path().read_bytes())


def test_a_worker_makes_the_reports_that_the_pages_ask_for(signed_in):
    page = signed_in
    page.goto("/orgs/demo-holding/?division=Metals")
    with page.expect_response(lambda response: "status=crisis" in response.url):
        page.get_by_label("Status").select_option("crisis")
    expect(page.locator("[form=order-pack][name=status]")).to_have_value("crisis")
    page.get_by_text("Quarterly pack").click()
    page.locator(".ordering").get_by_role("button", name="English").click()
    text = downloaded(page)
    assert "Division: Metals · Status: Crisis" in text
    assert "their figures are invented" in text

    page.goto("/orgs/demo-holding/")
    page.locator("#urgent .company").first.click()
    name = page.get_by_role("heading", level=1).inner_text()
    page.get_by_text("PDF report").click()
    page.locator(".ordering").get_by_role("button", name="Русский").click()
    text = downloaded(page)
    assert name in text
    assert "Компания в кризисе" in text

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").first.click()
    expect(page.locator("#results li")).to_have_count(1)
