"""Every route, as every kind of visitor. A route that is not in the tables fails the test."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import URLPattern, get_resolver, path, reverse
from django.utils import timezone

from companies.audit.models import AuditEntry
from companies.audit.recording import by_command
from companies.filings.models import Import
from companies.filings.uploads import accept_upload
from companies.organisations.models import ApiKey, Invitation, Membership
from companies.safekeeping.models import DataExport
from config import urls
from diagnostics.alerts.models import Alert, AlertRule
from diagnostics.backtests.running import start_backtest
from diagnostics.methodology.current import load_methodology
from diagnostics.methodology.models import SavedBenchmark
from diagnostics.methods.benchmarks import PRESETS
from diagnostics.methods.catalogue import OwnIndicator
from diagnostics.methods.documents import to_document
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.programmes.terms import Criterion, Terms
from diagnostics.programmes.drafting import save_draft
from diagnostics.programmes.freezing import freeze
from diagnostics.programmes.models import Programme
from diagnostics.ratings.models import PeerGroup
from diagnostics.reports.models import Report
from diagnostics.tuning.proposals import propose
from diagnostics.tuning.studies import start_study
from tests.builders import TROUBLED, filing, varied

ROLES = ["viewer", "analyst", "owner"]

# Name: the least role, the method, and the kinds of the arguments after the slug.
PAGES = {
    "portfolio": ("viewer", "get"),
    "alerts": ("viewer", "get"),
    "alert": ("viewer", "get", "alert"),
    "alerts-work": ("analyst", "post"),
    "alerts-read": ("viewer", "post"),
    "alert-rules": ("viewer", "get"),
    "alert-rule-add": ("analyst", "get"),
    "alert-rule": ("analyst", "get", "rule"),
    "mail": ("viewer", "get"),
    "mail-test": ("viewer", "post"),
    "calendar": ("viewer", "get"),
    "schedule": ("analyst", "get"),
    "period-change": ("analyst", "post", "period"),
    "compare": ("viewer", "get"),
    "company-what-if": ("viewer", "get", "company"),
    "company-search": ("viewer", "get"),
    "companies-arrange": ("analyst", "post"),
    "ranking": ("viewer", "get"),
    "freshness": ("viewer", "get"),
    "ratings-retry": ("analyst", "post"),
    "companies": ("viewer", "get"),
    "company": ("viewer", "get", "company"),
    "indicator": ("viewer", "get", "company", "indicator"),
    "company-add": ("analyst", "get"),
    "company-edit": ("analyst", "get", "company"),
    "imports": ("analyst", "get"),
    "import": ("viewer", "get", "import"),
    "import-again": ("analyst", "post", "import"),
    "import-file": ("analyst", "get", "file"),
    "import-template": ("analyst", "get"),
    "import-preview": ("analyst", "get", "preview"),
    "import-notes": ("viewer", "get", "import"),
    "import-undo": ("analyst", "post", "import"),
    "filing": ("viewer", "get", "company", "period"),
    "filing-add": ("analyst", "get", "company"),
    "filing-edit": ("analyst", "get", "company", "period"),
    "league": ("viewer", "get"),
    "industry-capital": ("viewer", "get"),
    "company-value-added": ("viewer", "get", "company"),
    "company-working-capital": ("viewer", "get", "company"),
    "company-dynamics": ("viewer", "get", "company"),
    "company-scores": ("viewer", "get", "company"),
    "methodology": ("analyst", "get"),
    "methodology-section": ("analyst", "get", "section"),
    "own-indicator-add": ("analyst", "get"),
    "own-indicator": ("analyst", "get", "own indicator"),
    "company-placement": ("analyst", "get", "company"),
    "proposal": ("analyst", "get", "proposal"),
    "methodology-history": ("analyst", "get"),
    "methodology-import": ("analyst", "post"),
    "methodology-export": ("analyst", "get", "version"),
    "methodology-roll-back": ("analyst", "post", "version"),
    "studies": ("analyst", "get"),
    "study": ("analyst", "get", "study"),
    "benchmarks": ("analyst", "get"),
    "benchmark-stop": ("analyst", "post"),
    "benchmark-save": ("analyst", "post", "group", "period"),
    "benchmark": ("analyst", "get", "benchmark"),
    "benchmark-export": ("analyst", "get", "benchmark"),
    "methodology-risk": ("analyst", "get"),
    "methodology-risk-default": ("analyst", "post"),
    "backtests": ("viewer", "get"),
    "backtest-start": ("analyst", "get"),
    "backtest": ("viewer", "get", "backtest"),
    "backtest-refit": ("analyst", "post", "backtest"),
    "overview": ("viewer", "get"),
    "programmes": ("viewer", "get"),
    "programme-add": ("analyst", "get"),
    "programme": ("viewer", "get", "draft"),
    "programme-excluded": ("viewer", "get", "draft"),
    "programme-rules": ("viewer", "get", "draft"),
    "programme-changes": ("viewer", "get", "frozen"),
    "programme-edit": ("analyst", "get", "draft"),
    "programme-copy": ("analyst", "post", "frozen"),
    "programme-delete": ("analyst", "post", "frozen"),
    "programme-freeze": ("analyst", "get", "draft"),
    "programme-verify": ("viewer", "post", "frozen"),
    "programme-record": ("viewer", "get", "frozen"),
    "programme-firm": ("viewer", "get", "frozen", "company"),
    "programme-override": ("analyst", "get", "draft", "company"),
    "programme-withdraw": ("analyst", "post", "draft", "company"),
    "reports": ("viewer", "get"),
    "report-diagnosis": ("viewer", "post", "company"),
    "report-protocol": ("viewer", "post", "frozen"),
    "report-pack": ("viewer", "post"),
    "report-file": ("viewer", "get", "report"),
    "report-delete": ("viewer", "post"),
    "jobs": ("viewer", "get"),
    "jobs-retry": ("analyst", "post"),
    "job-retry": ("analyst", "post", "job"),
    "data": ("owner", "get"),
    "data-export": ("owner", "post"),
    "data-download": ("owner", "get", "data export"),
    "organisation-delete": ("owner", "get"),
    "members": ("owner", "get"),
    "member-change": ("owner", "get", "member"),
    "invitation-cancel": ("owner", "post", "invitation"),
    "second-factor": ("owner", "post"),
    "leave": ("viewer", "get"),
    "keys": ("owner", "get"),
    "key-revoke": ("owner", "post", "key"),
    "audit": ("owner", "get"),
    "audit-entry": ("owner", "get", "entry"),
}
API = [
    ("api-companies", "viewer", "get"),
    ("api-company", "viewer", "get", "company"),
    ("api-company", "analyst", "patch", "company"),
    ("api-what-if", "viewer", "get", "company"),
    ("api-companies", "analyst", "post"),
    ("api-companies-arrange", "analyst", "post"),
    ("api-filings", "viewer", "get"),
    ("api-filing", "viewer", "get", "company", "period"),
    ("api-filing", "analyst", "put", "company", "period"),
    ("api-filing", "analyst", "patch", "company", "period"),
    ("api-import-again", "analyst", "post", "import"),
    ("api-import-file", "analyst", "get", "file"),
    ("api-import-template", "analyst", "get"),
    ("api-previews", "analyst", "get"),
    ("api-previews", "analyst", "post"),
    ("api-preview", "analyst", "get", "preview"),
    ("api-preview", "analyst", "patch", "preview"),
    ("api-preview-accept", "analyst", "post", "preview"),
    ("api-diagnosis", "viewer", "get", "company"),
    ("api-indicator", "viewer", "get", "company", "indicator"),
    ("api-way-out", "viewer", "get", "company"),
    ("api-comparison", "viewer", "get"),
    ("api-portfolio", "viewer", "get"),
    ("api-portfolio-parts", "viewer", "get"),
    ("api-freshness", "viewer", "get"),
    ("api-freshness", "analyst", "post"),
    ("api-groups", "viewer", "get"),
    ("api-group", "viewer", "get", "group"),
    ("api-group-ranking", "viewer", "get", "group"),
    ("api-league", "viewer", "get", "group"),
    ("api-versions", "analyst", "get"),
    ("api-version", "analyst", "get", "version"),
    ("api-roll-back", "analyst", "post", "version"),
    ("api-proposals", "analyst", "get"),
    ("api-proposals", "analyst", "post"),
    ("api-proposal", "analyst", "get", "proposal"),
    ("api-proposal-apply", "analyst", "post", "proposal"),
    ("api-placement", "analyst", "get", "company"),
    ("api-placement", "analyst", "post", "company"),
    ("api-benchmarks", "analyst", "get"),
    ("api-benchmarks", "analyst", "post"),
    ("api-benchmark", "analyst", "get", "benchmark"),
    ("api-benchmark-save", "analyst", "post", "group"),
    ("api-studies", "analyst", "get"),
    ("api-studies", "analyst", "post"),
    ("api-study", "analyst", "get", "study"),
    ("api-backtest-refit", "analyst", "post", "backtest"),
    ("api-mail", "viewer", "get"),
    ("api-mail", "viewer", "patch"),
    ("api-letters", "viewer", "get"),
    ("api-letters", "viewer", "post"),
    ("api-alerts-unread", "viewer", "get"),
    ("api-alerts-read", "viewer", "post"),
    ("api-alert", "viewer", "get", "alert"),
    ("api-alert-actions", "analyst", "post"),
    ("api-alert-rules", "viewer", "get"),
    ("api-alert-rules", "analyst", "post"),
    ("api-alert-rule", "viewer", "get", "rule"),
    ("api-alert-rule", "analyst", "put", "rule"),
    ("api-schedule", "viewer", "get"),
    ("api-schedule", "analyst", "patch"),
    ("api-periods", "viewer", "get"),
    ("api-period", "analyst", "patch", "period"),
    ("api-receipts", "viewer", "get", "period"),
    ("api-rankings", "viewer", "get"),
    ("api-methodology", "viewer", "get"),
    ("api-backtests", "viewer", "get"),
    ("api-backtests", "analyst", "post"),
    ("api-backtest", "viewer", "get", "backtest"),
    ("api-overview", "viewer", "get"),
    ("api-programmes", "viewer", "get"),
    ("api-programmes", "analyst", "post"),
    ("api-programme", "viewer", "get", "draft"),
    ("api-programme", "analyst", "patch", "draft"),
    ("api-programme-result", "viewer", "get", "draft"),
    ("api-programme-ranking", "viewer", "get", "draft"),
    ("api-programme-excluded", "viewer", "get", "draft"),
    ("api-programme-changes", "viewer", "get", "frozen"),
    ("api-programme-copy", "analyst", "post", "frozen"),
    ("api-programme-freeze", "analyst", "post", "frozen"),
    ("api-programme-verify", "viewer", "get", "frozen"),
    ("api-programme-record", "viewer", "get", "frozen"),
    ("api-programme-firm", "viewer", "get", "frozen", "company"),
    ("api-programme-override", "analyst", "put", "draft", "company"),
    ("api-reports", "viewer", "get"),
    ("api-reports", "analyst", "post"),
    ("api-report", "viewer", "get", "report"),
    ("api-report-file", "viewer", "get", "report"),
    ("api-jobs", "viewer", "get"),
    ("api-job", "viewer", "get", "job"),
    ("api-job-retry", "analyst", "post", "job"),
    ("api-alerts", "viewer", "get"),
    ("api-imports", "viewer", "get"),
    ("api-imports", "analyst", "post"),
    ("api-import", "viewer", "get", "import"),
    ("api-import-notes", "viewer", "get", "import"),
    ("api-import-undo", "analyst", "post", "preview"),
    ("api-members", "owner", "get"),
    ("api-member", "owner", "get", "member"),
    ("api-member", "owner", "patch", "member"),
    ("api-member", "owner", "delete", "member"),
    ("api-invitations", "owner", "get"),
    ("api-invitations", "owner", "post"),
    ("api-invitation", "owner", "delete", "invitation"),
    ("api-keys", "owner", "get"),
    ("api-keys", "owner", "post"),
    ("api-key", "owner", "delete", "key"),
    ("api-sign-in-policy", "owner", "get"),
    ("api-sign-in-policy", "owner", "patch"),
    ("api-data-exports", "owner", "get"),
    ("api-data-exports", "owner", "post"),
    ("api-data-export", "owner", "get", "data export"),
    ("api-data-download", "owner", "get", "data export"),
    ("api-audit", "owner", "get"),
    ("api-audit-entry", "owner", "get", "entry"),
]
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
# Name: the arguments, and the status for an anonymous visitor and for one who is signed in.
PUBLIC = {
    "home": ([], 302, 302),
    "healthz": ([], 200, 200),
    "livez": ([], 200, 200),
    "set_language": ([], 302, 302),
    "api-schema": ([], 200, 200),
    "api-docs": ([], 200, 200),
    "invitation": (["no-such-token"], 404, 404),
    "unsubscribe": (["no-such-token"], 404, 404),
    "account_login": ([], 200, 302),
    "account_logout": ([], 302, 200),
    "account_inactive": ([], 200, 200),
    "account_change_password": ([], 302, 200),
    "account_reset_password": ([], 200, 200),
    "account_reset_password_done": ([], 200, 200),
    "account_reset_password_from_key": (["1", "no-such-key"], 200, 200),
    "account_reset_password_from_key_done": ([], 200, 200),
    "account_reauthenticate": ([], 302, 200),
    "mfa_index": ([], 302, 200),
    "mfa_authenticate": ([], 302, 302),
    "mfa_activate_totp": ([], 302, 302),
    "mfa_deactivate_totp": ([], 302, 404),
    "mfa_view_recovery_codes": ([], 302, 404),
    "mfa_generate_recovery_codes": ([], 302, 302),
    "mfa_download_recovery_codes": ([], 302, 404),
}


def route_names(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLPattern):
            yield pattern.name or str(pattern.pattern)
        else:
            yield from route_names(pattern.url_patterns)


def furnish(world):
    """One of each thing that a route can name."""
    upload = world.upload([filing("C00", base=TROUBLED), *varied(5)[1:]])
    world.adopt(Methodology(indicators=(OwnIndicator("tonnes", "Tonnes"),)))
    with world.scope():
        group = PeerGroup.objects.get()
        with by_command("create-org"):
            Invitation.issue("guest@example.org", "viewer")
        archive = ContentFile(b"invented", "a")
        terms = Terms("Grants", "2024Q4", (Criterion("roa", 1),), places=1)
        return {
            "frozen": freeze(save_draft(Programme(), terms, None), "tests").pk,
            "draft": save_draft(Programme(), terms, None).pk,
            "company": world.company("C00").pk,
            "indicator": "roe",
            "alert": Alert.objects.filter(company__identifier="C00").get().pk,
            "rule": AlertRule.objects.create(indicator="roa", comparison="below", threshold=0).pk,
            "job": upload.job_id,
            "data export": DataExport.objects.create(job=upload.job, archive=archive).pk,
            "import": upload.pk,
            "file": upload.files.get().pk,
            "preview": accept_upload(list(upload.files.all()), sender="tests", preview=True).pk,
            "member": Membership.objects.get(role="viewer").pk,
            "invitation": Invitation.objects.get().pk,
            "section": "crisis",
            "own indicator": "tonnes",
            "version": 2,
            "proposal": propose(Methodology(), load_methodology(), "tests").pk,
            "study": start_study("calibration", group, "tests").pk,
            "backtest": start_backtest("tests", 24, False, None).pk,
            "report": Report.objects.create(
                kind="pack", language="en", parameters={}, content=b"%PDF", made_at=timezone.now()
            ).pk,
            "group": group.pk,
            "period": "2024Q4",
            "benchmark": SavedBenchmark.objects.create(
                document=to_document(PRESETS["refineries"])
            ).pk,
            "entry": AuditEntry.objects.last().pk,
            "key": ApiKey.issue("old")[0].pk,
        }


def address(name, kinds, things):
    return reverse(name, args=["acme", *(things[kind] for kind in kinds)])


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
