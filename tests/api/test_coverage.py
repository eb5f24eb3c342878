"""What each page does, the API does too. A page that is in neither table fails the test."""

from django.urls import resolve, reverse

from tests.support.routes import API, CONFINED_API, CONFINED_PAGES, PAGES

# Each route of the API, with the pages whose work it does.
COVERS = {
    "get api-portfolio": "portfolio",
    "get api-freshness": "freshness",
    "post api-freshness": "ratings-retry",
    "get api-alerts": "alerts",
    "get api-alert": "alert",
    "post api-alert-actions": "alerts-work",
    "post api-alerts-read": "alerts-read",
    "get api-alert-rules": "alert-rules",
    "post api-alert-rules": "alert-rule-add",
    "put api-alert-rule": "alert-rule",
    "patch api-mail": "mail",
    "post api-letters": "mail-test",
    "get api-receipts": "calendar",
    "patch api-schedule": "schedule",
    "patch api-period": "period-change",
    "get api-companies": "companies company-search",
    "post api-companies": "company-add",
    "patch api-company": "company-edit",
    "post api-companies-arrange": "companies-arrange",
    "get api-diagnosis": "company company-value-added company-working-capital company-dynamics"
    " company-scores",
    "get api-indicator": "indicator",
    "get api-what-if": "company-what-if",
    "get api-comparison": "compare",
    "get api-filings": "filing",
    "put api-filing": "filing-add",
    "patch api-filing": "filing-edit",
    "post api-previews": "imports",
    "patch api-preview": "import-preview",
    "get api-import": "import",
    "get api-import-notes": "import-notes",
    "post api-import-again": "import-again",
    "post api-import-undo": "import-undo",
    "get api-import-file": "import-file",
    "get api-import-template": "import-template",
    "get api-group-ranking": "ranking",
    "get api-league": "league",
    "get api-group": "industry-capital",
    "get api-overview": "overview",
    "get api-versions": "methodology-history",
    "get api-version": "methodology methodology-export methodology-risk",
    "post api-proposals": "methodology-import methodology-section methodology-risk-default"
    " own-indicator-add own-indicator benchmark-stop",
    "post api-proposal-apply": "proposal",
    "post api-roll-back": "methodology-roll-back",
    "post api-placement": "company-placement",
    "post api-benchmarks": "benchmarks",
    "get api-benchmark": "benchmark benchmark-export",
    "post api-benchmark-save": "benchmark-save",
    "post api-studies": "studies",
    "get api-study": "study",
    "get api-backtests": "backtests",
    "post api-backtests": "backtest-start",
    "get api-backtest": "backtest",
    "post api-backtest-refit": "backtest-refit",
    "get api-programmes": "programmes",
    "post api-programmes": "programme-add",
    "get api-programme": "programme-rules",
    "patch api-programme": "programme-edit",
    "delete api-programme": "programme-delete",
    "get api-programme-ranking": "programme",
    "get api-programme-excluded": "programme-excluded",
    "get api-programme-changes": "programme-changes",
    "post api-programme-copy": "programme-copy",
    "post api-programme-freeze": "programme-freeze",
    "get api-programme-verify": "programme-verify",
    "get api-programme-record": "programme-record",
    "get api-programme-firm": "programme-firm",
    "put api-programme-override": "programme-override",
    "delete api-programme-override": "programme-withdraw",
    "get api-reports": "reports",
    "post api-reports": "report-diagnosis report-pack report-protocol",
    "get api-report-file": "report-file",
    "delete api-report": "report-delete",
    "get api-jobs": "jobs",
    "post api-job-retry": "job-retry jobs-retry",
    "get api-data-exports": "data",
    "post api-data-exports": "data-export",
    "get api-data-download": "data-download",
    "get api-members": "members",
    "patch api-member": "member-change",
    "delete api-invitation": "invitation-cancel",
    "patch api-sign-in-policy": "second-factor",
    "get api-keys": "keys",
    "delete api-key": "key-revoke",
    "get api-audit": "audit",
    "get api-audit-entry": "audit-entry",
}
PAGES_ONLY = dict.fromkeys(
    ("leave", "organisation-delete"), "Its author cannot undo it, so a person confirms it."
)
# Where the API asks more of its caller than the page does, and why.
STRICTER = {
    "programmes": "A confined member's page lists only their own companies' outcomes.",
    **dict.fromkeys(
        ("report-diagnosis", "report-pack", "report-protocol", "report-delete"),
        "A key that only reads has a viewer's role, and must start no work.",
    ),
}
COVERED = {page: route.split() for route, pages in COVERS.items() for page in pages.split()}


def test_every_page_has_a_route_or_a_reason():
    assert sorted([*COVERED, *PAGES_ONLY]) == sorted(PAGES)


def test_each_route_takes_the_method_that_it_is_named_with():
    for method, name in COVERED.values():
        arguments = next(kinds for route, _least, _method, *kinds in API if route == name)
        view = resolve(reverse(name, args=["acme", *("1" for _kind in arguments)])).func.cls
        assert method.upper() in view().allowed_methods, name


def test_a_route_lets_in_those_whom_its_page_does():
    least = {(method, name): role for name, role, method, *_kinds in API}
    differing = {
        page
        for page, (method, name) in COVERED.items()
        if (method, name) in least
        and (least[method, name], (name, method) in CONFINED_API)
        != (PAGES[page][0], page in CONFINED_PAGES)
    }
    assert differing == set(STRICTER) - {page for page in STRICTER if COVERED[page][0] == "delete"}
