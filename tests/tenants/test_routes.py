"""Every route, as every kind of visitor. A route that is not in the tables fails the test."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import URLPattern, get_resolver, path, reverse

from companies.filings.models import Import
from config import urls
from diagnostics.reports.models import Report
from tests.support.furnishing import furnish
from tests.support.routes import API, PAGES, PUBLIC, address

ROLES = ["viewer", "analyst", "owner"]

# A member's own, which no key may use.
PERSONAL = ("api-mail", "api-letters", "api-alerts-unread", "api-alerts-read")
# The answers to an empty request that `status_when_allowed` would not guess.
ANSWERS = {
    ("api-alerts-read", "post"): 204,
    ("api-benchmark-save", "post"): 201,
    ("api-benchmarks", "post"): 415,
    ("api-comparison", "get"): 400,
    ("api-data-exports", "post"): 202,
    ("api-filing", "patch"): 400,
    ("api-freshness", "post"): 202,
    ("api-import-again", "post"): 202,
    ("api-import-undo", "post"): 409,
    ("api-job-retry", "post"): 409,
    ("api-letters", "post"): 202,
    ("api-preview", "patch"): 202,
    ("api-preview-accept", "post"): 409,
    ("api-proposal-apply", "post"): 409,
    ("api-proposals", "post"): 415,
}
# What a member who is confined to some companies may use. All else is refused, whatever their role.
CONFINED_PAGES = {
    *("portfolio", "freshness", "calendar", "mail", "mail-test", "leave"),
    *("alerts", "alert", "alerts-work", "alerts-read"),
    *("companies", "company-search", "compare", "company", "indicator", "company-what-if"),
    *("company-value-added", "company-working-capital", "company-dynamics", "company-scores"),
    *("filing", "filing-add", "filing-edit", "programmes", "programme-firm"),
    *(name for name in PAGES if name.startswith("report") and name != "report-protocol"),
    *(name for name in PAGES if name.startswith("import")),
}
CONFINED_API = {
    *((name, "get") for name in ("api-companies", "api-company", "api-what-if", "api-rankings")),
    *((name, "get") for name in ("api-schedule", "api-periods", "api-receipts")),
    ("api-programme-firm", "get"),
    *(
        (name, "get")
        for name in ("api-diagnosis", "api-indicator", "api-way-out", "api-comparison")
    ),
    *((name, "get") for name in ("api-portfolio", "api-portfolio-parts", "api-freshness")),
    *(
        (name, method)
        for name, _least, method, *_kinds in API
        if name.startswith(("api-filing", "api-preview", *PERSONAL))
    ),
    *((name, method) for name, _least, method, *_kinds in API if name.startswith("api-report")),
    *[("api-alerts", "get"), ("api-alert", "get"), ("api-alert-actions", "post")],
    *((name, method) for name, _least, method, *_kinds in API if name.startswith("api-import")),
}


def route_names(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLPattern):
            yield pattern.name or str(pattern.pattern)
        else:
            yield from route_names(pattern.url_patterns)


def status_when_allowed(name, method):
    """An empty upload gets as far as being found invalid."""
    if (name, method) in ANSWERS:
        return ANSWERS[name, method]
    accepted = {"api-backtests": 202, "api-programme-copy": 201, "api-programme-freeze": 200}
    return {"get": 200, "patch": 200, "delete": 204}.get(method) or accepted.get(name, 400)


def test_every_route_is_known():
    known = {*PAGES, *PUBLIC, *(name for name, *_rest in API)}
    assert set(route_names(get_resolver().url_patterns)) == known


@pytest.mark.parametrize("name", PAGES)
def test_pages(world, rival, name):
    least, method, *kinds = PAGES[name]
    url = address(name, kinds, furnish(world))
    for verb in ("get", "post"):
        for stranger in (Client(), world.key_client()):
            assert getattr(stranger, verb)(url).url.startswith("/accounts/login/?next=")
        assert getattr(rival.client(), verb)(url).status_code == 404
        for role in ROLES[: ROLES.index(least)]:
            assert getattr(world.client(role), verb)(url).status_code == 403
    for role in ROLES[ROLES.index(least) :]:
        response = getattr(world.client(role), method)(url)
        assert response.status_code == (200 if method == "get" else 302)
        assert "/accounts/" not in response.get("Location", "")


@pytest.mark.parametrize("route", API, ids=lambda route: f"{route[2]} {route[0]}")
def test_api(world, rival, route):
    name, least, method, *kinds = route
    url = address(name, kinds, furnish(world))

    def status(client):
        return getattr(client, method)(url).status_code

    allowed = status_when_allowed(name, method)
    assert status(Client()) == 401
    assert status(Client(headers={"Authorization": "Bearer lk_made-up"})) == 401
    assert status(rival.client()) == status(rival.key_client()) == 404
    visitors = [(role, world.client(role)) for role in ROLES]
    if name in PERSONAL:
        assert status(world.key_client()) == 403
    else:
        visitors += [("viewer", world.key_client(can_write=False)), ("analyst", world.key_client())]
    for role, client in visitors:
        assert status(client) == (allowed if ROLES.index(role) >= ROLES.index(least) else 403)


@pytest.mark.parametrize("role", ["viewer", "analyst"])
@pytest.mark.parametrize("company", ["C00", "C01"], ids=["own", "sibling"])
def test_confined_members(world, role, company):
    """The things are C00's. The imports are those of a member who is confined to it."""
    things = furnish(world)
    with world.scope():
        Import.objects.update(reach=str(things["company"]))
        Report.objects.update(reach=str(things["company"]))
    client = world.client(world.confine(role, company))
    routes = [(n, *rest, n in CONFINED_PAGES) for n, rest in PAGES.items()]
    routes += [(*route, (route[0], route[2]) in CONFINED_API) for route in API]
    for name, least, method, *kinds, is_open in routes:
        if not is_open or ROLES.index(role) < ROLES.index(least):
            expected = 403
        elif company != "C00" and set(kinds) - {"period"}:
            expected = 404
        elif name in PAGES:
            expected = 200 if method == "get" else 302
        else:
            expected = status_when_allowed(name, method)
        with transaction.atomic():
            response = getattr(client, method)(address(name, kinds, things))
            transaction.set_rollback(True)
        assert response.status_code == expected, (name, method)


@pytest.mark.parametrize("name", PUBLIC)
def test_public_routes(world, name):
    arguments, anonymous, signed_in = PUBLIC[name]
    url = reverse(name, args=arguments)
    assert Client().get(url).status_code == anonymous
    assert [world.client(role).get(url).status_code for role in ROLES] == [signed_in] * 3


def test_another_tenants_ids_are_not_found_under_ones_own_slug(world, rival):
    theirs = furnish(rival)
    for name, _least, method, *kinds in [*((n, *rest) for n, rest in PAGES.items()), *API]:
        if set(kinds) - {"section", "period"}:
            response = getattr(world.client(), method)(address(name, kinds, theirs))
            assert response.status_code == 404, name


urlpatterns = [path("orgs/<slug:slug>/", lambda request, slug: HttpResponse()), *urls.urlpatterns]


@pytest.mark.urls(__name__)
def test_a_tenants_page_that_states_no_role_is_not_served(world):
    with pytest.raises(ImproperlyConfigured):
        world.client().get(world.url())
