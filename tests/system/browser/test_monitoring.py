import re

import pytest
from playwright.sync_api import expect

from tests.support.builders import LOSS_MAKING, filing, to_csv, varied
from tests.support.migrated import migrated
from tests.support.servers import Server, wait_for
from tests.support.smtp import MailServer, text_of
from tests.support.world import PASSWORD
from tests.system.browser.test_journeys import go_to, upload


@pytest.fixture(scope="module")
def mail_server():
    running = MailServer()
    running.start()
    yield running
    running.stop()


@pytest.fixture(scope="module")
def server(chromium, mail_server, tmp_path_factory):
    mail = {"EMAIL_URL": f"smtp://127.0.0.1:{mail_server.port}", "LAKMUS_MAIL_QUIET_SECONDS": "1"}
    with migrated(Server(tmp_path_factory.mktemp("holding"), **mail)) as running:
        yield running


def join(page, link):
    page.goto(link)
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    page.get_by_role("button", name="Join").click()
    expect(page.get_by_role("heading", name="Portfolio")).to_be_visible()


def found(page, server, slug, rows):
    join(page, server.run("create-org", slug, "--owner", f"owner@{slug}.example").stdout.strip())
    key = server.run("create-key", slug).stdout.strip()
    server.finish(slug, key, server.send(slug, key, to_csv(rows)))


def test_from_a_bad_quarter_to_its_alert_its_mail_a_way_out_and_resolving_it(
    page, server, mail_server, tmp_path
):
    found(page, server, "acme", [filing(name="Forge")])
    (tmp_path / "q1.csv").write_bytes(
        to_csv([filing(period="2025Q1", base=LOSS_MAKING, name="Forge")])
    )
    upload(page, tmp_path / "q1.csv")
    go_to(page, "Portfolio")
    expect(page.locator("#urgent")).to_contain_text(re.compile("Forge.*Pre-crisis", re.DOTALL))

    (letter,) = wait_for(
        lambda: [m for m in mail_server.letters if m["To"] == "owner@acme.example"]
    )
    link = re.search(r"Pre-crisis: Forge, 2025 Q1.*?(http\S+)", text_of(letter), re.DOTALL)[1]
    page.goto(link)
    expect(page.get_by_role("heading", name="shows early signs of crisis")).to_be_visible()

    page.get_by_role("link", name="What if…").click()
    status = page.locator("#outcome tr", has_text="Status").locator(".badge")
    expect(status).to_have_text(["Pre-crisis", "Pre-crisis"])
    page.get_by_label("Inject equity").fill("600")
    expect(status).to_have_text(["Pre-crisis", "Normal"])
    page.get_by_role("link", name="Try it").click()
    expect(page.get_by_label("Inject equity")).to_have_value("")
    expect(status).to_have_text(["Pre-crisis", "Normal"])

    page.goto(link)
    page.get_by_label("Comment").fill("The savings are agreed.")
    page.get_by_role("button", name="Resolve").click()
    expect(page.locator("#state")).to_have_text("Resolved")
    expect(page.locator(".events")).to_contain_text("The savings are agreed.")
    go_to(page, "Alerts")
    page.get_by_label("Tick all on this page").check()
    page.get_by_role("button", name="Resolve").click()
    go_to(page, "Portfolio")
    expect(page.get_by_text("No alert is waiting for anyone.")).to_be_visible()


def pick(page, identifier):
    page.get_by_label("Add by name or INN").fill(identifier)
    expect(page.locator(".offered label")).to_have_count(1)
    page.locator(".offered").get_by_label(identifier).click()


def test_picking_companies_to_compare_and_for_an_accountant(page, server):
    found(page, server, "group", varied(12))
    go_to(page, "Companies")
    page.get_by_role("link", name="Compare").click()
    for count, identifier in enumerate(("C11", "C03"), 1):
        pick(page, identifier)
        expect(page.locator("tbody .company")).to_have_count(count)
    expect(page.locator(".chart.drawn")).to_have_count(6)

    go_to(page, "Members")
    page.get_by_label("E-mail address").fill("accountant@group.example")
    page.get_by_label("Only some").check()
    pick(page, "C10")
    page.get_by_role("button", name="Make a link").click()
    link = page.locator(".secret input").input_value()
    page.context.clear_cookies()
    join(page, link)
    expect(page.locator("#results .company")).to_have_text(["C10"])
