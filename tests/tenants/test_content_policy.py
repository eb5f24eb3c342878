"""No inline script: the policy forbids it, and no page or template relies on it."""

import re
from pathlib import Path

import pytest
from django.conf import settings
from django.test import Client
from django.urls import reverse
from lxml import html

from tests.support.furnishing import furnish
from tests.support.routes import PAGES, PUBLIC, address
from tests.support.world import run_jobs
from tests.tenants.test_accounts import sign_in
from tests.tenants.test_second_factor import ASKED, require

_INLINE = re.compile(
    r"<script(?![^>]*\b(?:src=|type=.application/json))|\s(?:on[a-z]+|hx-on[\w:-]*|hx-vars)\s*="
    r"|javascript:|=.js:",
    re.IGNORECASE,
)


def check(response):
    where = response.request["PATH_INFO"]
    parts = (part.split() for part in response["Content-Security-Policy"].split(";"))
    policy = {name: sources for name, *sources in parts}
    assert policy["default-src"] == ["'self'"], where
    assert policy["base-uri"] == policy["frame-ancestors"] == ["'none'"], where
    assert not [name for name in policy if name.startswith(("script-src", "object-src"))], where
    if "text/html" in response["Content-Type"] and response.text.strip():
        page = html.fromstring(response.text)
        assert page.xpath("//script[not(@src) and not(@type='application/json')]") == [], where
        assert page.xpath("//@*[starts-with(name(), 'on')]") == [], where
        assert all(re.match("/[^/]", source) for source in page.xpath("//script/@src")), where


def test_no_template_has_inline_script():
    for sample in ("<script>x()</script>", '<a onclick="x()">', '<a hx-on:click="x()">'):
        assert _INLINE.search(sample)
    templates = Path(settings.TEMPLATES[0]["DIRS"][0]).rglob("*.html")
    assert [path for path in templates if _INLINE.search(path.read_text())] == []


@pytest.mark.any_database
def test_every_page_has_the_policy_and_keeps_to_it(world):
    things = furnish(world)
    run_jobs()
    owner, halfway = require(world).client, Client()
    for name, (_least, _method, *kinds) in PAGES.items():
        check(owner.get(address(name, kinds, things)))
    for name, (arguments, *_statuses) in PUBLIC.items():
        for client in (Client(), owner):
            check(client.get(reverse(name, args=arguments)))
    check(world.client("viewer").get(world.url()))
    sign_in(halfway)
    check(halfway.get(ASKED))
    owner.post(reverse("mfa_deactivate_totp"))
    check(owner.get(reverse("mfa_activate_totp")))
