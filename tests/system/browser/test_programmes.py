import hashlib
import re

from playwright.sync_api import expect

from tests.reports.reading import times
from tests.support.world import PASSWORD
from tests.system.browser.test_journeys import go_to, search, upload
from tests.system.browser.test_reports import downloaded

PIPE_WORKS = "7449006730"


def open_own_organisation(page, server):
    link = server.run("create-org", "authority", "--owner", "chair@authority.example").stdout
    page.goto(re.search(r"http\S+", link)[0])
    for field in page.locator("input[type=password]").all():
        field.fill(PASSWORD)
    page.locator("button.primary").click()


def download(page, link):
    with page.expect_download() as started:
        link.click()
    return started.value.path().read_bytes()


def test_a_programme_on_the_rosstat_file_from_rules_to_frozen_protocol(real_data, page, server):
    open_own_organisation(page, server)
    upload(page, real_data / "rosstat-2013.csv")

    go_to(page, "Programmes")
    page.get_by_role("link", name="Viable but short of liquidity").click()
    page.get_by_label("Programme", exact=True).fill("Ural liquidity loans")
    page.locator("summary", has_text="Regions").click()
    page.get_by_label("Chelyabinsk Oblast").check()
    page.locator("[name=rules-7-subject]").select_option("revenue")
    page.locator("[name=rules-7-comparison]").select_option("<=")
    page.locator("[name=rules-7-number]").fill("50,000,000")
    page.get_by_label("Places", exact=True).fill("10")
    page.locator("[name=quotas-0-subject]").select_option("*")
    page.locator("[name=quotas-0-number]").fill("2")
    page.get_by_role("button", name="Save and rank").click()

    # The file has 145 INNs that start with 74.
    expect(page.locator(".tile", has_text="Eligible")).to_contain_text("of 145")
    expect(page.locator("#results .wide-only .badge.good")).to_have_count(10)
    expect(page.locator(".chart.drawn")).to_have_count(1)
    page.get_by_role("link", name="Not eligible").click()
    search(page, PIPE_WORKS)
    expect(page.locator("#results tbody")).to_contain_text("≤ 50,000,000 (it has: 82,721,179)")

    page.get_by_role("link", name="Ranking", exact=True).click()
    page.locator("#results .company").last.click()
    expect(page.get_by_text("points short of the cut-off")).to_be_visible()
    page.get_by_label("Select the company").check()
    page.get_by_label("Reason for the override").fill("The only employer in its town")
    page.get_by_role("button", name="Save the override").click()
    expect(page.get_by_role("heading", name="Selected by override")).to_be_visible()

    page.get_by_role("link", name="Ural liquidity loans").click()
    expect(page.locator("#results .wide-only .badge.warning")).to_have_count(1)
    page.get_by_role("link", name="Freeze").click()
    page.get_by_role("button", name="Freeze the programme").click()
    page.get_by_role("button", name="Verify").click()
    expect(page.get_by_text("Verified: the record matches its digest")).to_be_visible()
    page.get_by_role("link", name="Rules and totals").click()
    record = download(page, page.get_by_role("link", name="Download as JSON"))
    digest = hashlib.sha256(record).hexdigest()
    expect(page.locator(".digest")).to_have_text(digest)

    page.get_by_text("Protocol", exact=True).click()
    page.locator(".ordering").get_by_role("button", name="English").click()
    protocol = downloaded(page)
    assert "of 145" in protocol and "The only employer in its town" in protocol
    assert times(digest, protocol) == 2
