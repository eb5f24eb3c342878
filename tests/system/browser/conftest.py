import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.needs import program
from tests.support.servers import Server

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def chromium():
    names = ["chromium", "chromium-browser", "google-chrome"]
    return program(*filter(None, [os.environ.get("LAKMUS_CHROMIUM")]), *names)


@pytest.fixture(scope="package")
def server(chromium, tmp_path_factory):
    """What `make run` starts."""
    with Server(tmp_path_factory.mktemp("demo"), "demo") as running:
        yield running


@pytest.fixture(scope="package")
def browser(chromium):
    """Start one browser for this folder. Outside it, Playwright's event loop would stop Django."""
    with sync_playwright() as playwright:
        running = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield running
        running.close()


@pytest.fixture
def page(browser, server):
    """Open a tab with no cookies. The test fails if a script throws, or anything fails to load."""
    errors = []
    with browser.new_context(base_url=server.address, locale="en-GB") as context:
        tab = context.new_page()
        tab.on("pageerror", lambda error: errors.append(str(error)))
        tab.on("console", lambda line: line.type == "error" and errors.append(line.text))
        yield tab
    assert errors == []


@pytest.fixture
def signed_in(page, server):
    page.goto("/")
    page.get_by_label("E-mail address").fill("owner@demo.example")
    page.get_by_label("Password").fill(server.passwords["owner@demo.example"])
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("heading", name="Portfolio")).to_be_visible()
    return page
