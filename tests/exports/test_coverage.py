"""Every table has an export, and every export that a page offers can be read back."""

import re
from html import unescape
from pathlib import Path

import pytest
from django.conf import settings
from django.urls import reverse

from diagnostics.methodology.current import load_methodology
from diagnostics.methods.settings.numbers import with_section
from diagnostics.ratings.models import PeerGroup
from diagnostics.tuning.proposals import propose
from tests.exports.files import csv_rows, records_of
from tests.support.builders import TROUBLED, fated, filing, varied
from tests.support.world import run_jobs
from tests.tuning.test_benchmarks import study

TEMPLATES = Path(settings.TEMPLATES[0]["DIRS"][0])
NOT_DATA = {
    "filings/filing_form.html": "a form",
    "sections/classic_scores/form.html": "a form",
    "filings/preview/rows.html": "a preview of the user's own file",
}


def test_every_table_in_a_template_has_an_export():
    sources = {
        p.relative_to(TEMPLATES).as_posix(): p.read_text() for p in TEMPLATES.rglob("*.html")
    }
    lacking = {
        name for name, s in sources.items() if s.count("<table") > s.count("{% export_links")
    }
    assert lacking == set(NOT_DATA)


def offered(world, path, role="owner"):
    """The addresses of a page's workbooks."""
    response = world.client(role).get(world.url(path))
    assert response.status_code == 200, path
    return [unescape(a) for a in re.findall(r'href="([^"]*export=xlsx)"', response.text)]


def check(world, counts):
    """Each page offers that many tables, and a table's two files agree across the languages."""
    english, russian = world.client(), world.client(language="ru")
    for path, count in counts.items():
        addresses = offered(world, path)
        assert len(set(addresses)) == count, (path, addresses)
        for address in addresses:
            records = records_of(english.get(address))
            headers, *rows = csv_rows(russian.get(address.replace("=xlsx", "=csv")), ";")
            assert len(records) == len(rows) > 0, address
            assert len(set(headers)) == len(records[0]), (address, headers)
            for record, row in zip(records, rows, strict=True):
                for value, cell in zip(record.values(), row, strict=True):
                    if isinstance(value, int | float):
                        assert float(cell.replace(",", ".")) == pytest.approx(value), address


def test_the_pages_of_results(world):
    rows = [row for n, year in enumerate(("2023", "2024")) for row in varied(30, year, seed=n)]
    world.adopt(with_section(world.methodology(), "working_capital", min_correlation=0))
    world.upload([*rows, filing("T", "2023"), filing("T", base=TROUBLED)])
    corrected = world.upload([filing("T", base=TROUBLED, revenue=1900), filing("X", "someday")])
    own = f"companies/{world.company('T').pk}/"
    world.call("patch", own, {"division": "Steel"})
    world.call("patch", "periods/2024Q4/", {"due_date": "2025-03-31"})
    rule = {"indicator": "cash_ratio", "comparison": "below", "threshold": 0.5, "companies": ["T"]}
    world.call("post", "alert-rules/", rule, 201)
    advised = next(row["company"] for row in world.listed("rankings/") if row["wc_rating_after"])
    check(
        world,
        {
            "": 2,
            "alerts/": 1,
            "alerts/rules/": 1,
            "calendar/": 1,
            "companies/": 1,
            f"companies/compare/?company={world.company('T').pk}": 2,
            "imports/": 1,
            f"imports/{corrected.pk}/?show=skipped": 1,
            f"imports/{corrected.pk}/?show=stored": 1,
            "rankings/": 2,
            "rankings/?by=risk_score": 1,
            "rankings/?by=altman_z2": 1,
            "rankings/league/": 1,
            "rankings/working-capital/": 3,
            own: 7,
            f"{own}filings/2024Q4/": 1,
            f"{own}what-if/": 2,
            f"{own}dynamics/": 1,
            f"{own}value-added/": 2,
            f"{own}scores/": 1,
            f"{own}indicators/roa/": 2,
            f"{own}indicators/altman_z2/": 2,
            f"companies/{world.company(advised).pk}/working-capital/": 2,
            "members/": 1,
            "keys/": 1,
        },
    )


def test_the_pages_of_the_methodology(world):
    world.upload(varied(60))
    studies = {study(world, kind)[1]: 2 for kind in ("design", "calibration")}
    world.adopt(with_section(world.methodology(), "peers", min_companies=6))
    with world.scope():
        present = load_methodology()
        proposal = propose(with_section(present, "peers", min_companies=99), present, "tests")
        group = PeerGroup.objects.get().pk
    run_jobs()
    saved = world.client().post(reverse("benchmark-save", args=["acme", group, "2024Q4"])).url
    pages = {"methodology/versions/": 1, "methodology/risk/": 1, "methodology/studies/": 1}
    proposed = reverse("proposal", args=["acme", proposal.pk])
    check(
        world,
        pages
        | studies
        | {saved.removeprefix(world.url()): 5, proposed.removeprefix(world.url()): 1},
    )


def test_the_pages_of_a_back_test(world):
    world.upload(fated(300))
    run = world.key_client().post(world.api_url("backtests/")).json()
    run_jobs()
    check(world, {"backtests/": 1, f"backtests/{run['id']}/": 4})
