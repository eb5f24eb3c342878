import pyotp
from playwright.sync_api import expect

from tests.support.world import PASSWORD


def test_an_owner_enrols_requires_it_and_finds_both_in_the_log(page, server):
    """In an organisation of its own, so that the other tests' owner needs no code."""
    page.goto(server.run("create-org", "guarded", "--owner", "me@guarded.example").stdout.strip())
    for name in ("new_password1", "new_password2"):
        page.locator(f"[name={name}]").fill(PASSWORD)
    page.get_by_role("button", name="Join").click()
    page.get_by_role("link", name="Members").click()
    page.get_by_role("link", name="for yourself first").click()
    page.get_by_role("link", name="Set it up").click()
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Continue").click()
    app = pyotp.TOTP(page.locator(".setup-key").inner_text())
    page.get_by_label("The six digits").fill(app.now())
    page.get_by_role("button", name="Turn on").click()
    recovery_code = page.locator(".recovery-codes li").first.inner_text()

    page.context.clear_cookies()
    page.goto("/orgs/guarded/members/")
    page.get_by_label("E-mail address").fill("me@guarded.example")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("The code from").fill(recovery_code)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="Require it of everyone").click()

    page.get_by_role("link", name="Audit log").click()
    expect(page.locator(".log > li")).to_have_count(4)
    page.get_by_label("What", exact=True).select_option(label="Organisation")
    expect(page.locator(".log > li")).to_have_count(1)
    expect(page.locator(".log dd")).to_have_text("no → yes")
