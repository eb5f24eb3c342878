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


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    """What `make run` starts."""
    with Server(tmp_path_factory.mktemp("demo"), "demo") as running:
        yield running


@pytest.fixture
def page(chromium, server):
    """A browser tab. The test fails if a script throws, or anything fails to load."""
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        tab = browser.new_page(base_url=server.address, locale="en-GB")
        tab.on("pageerror", lambda error: errors.append(str(error)))
        tab.on("console", lambda line: line.type == "error" and errors.append(line.text))
        yield tab
        browser.close()
    assert errors == []


@pytest.fixture
def signed_in(page, server):
    page.goto("/")
    page.get_by_label("E-mail address").fill("owner@demo.example")
    page.get_by_label("Password").fill(server.passwords["owner@demo.example"])
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("heading", name="Portfolio")).to_be_visible()
    return page
