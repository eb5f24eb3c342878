"""An export holds what its page shows: all of it, in its order, and nothing more."""

import re
from datetime import datetime
from html import unescape
from math import inf

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from companies.common.tables import description
from tests.exports.files import csv_rows, records_of, sheet_of
from tests.exports.test_coverage import offered
from tests.support.builders import HEALTHY, TROUBLED, filing, passing, varied
from tests.tenants.test_confinement import SECRET, accountant  # noqa: F401

INN = "INN or other identifier"
LISTS = ["", "alerts/", "calendar/", "companies/", "rankings/", "rankings/league/"]


def exported(world, path, role="owner", language="en", **query):
    return records_of(world.client(role, language).get(world.url(path), query | {"export": "xlsx"}))


def by(key, records):
    return {record[key]: record for record in records}


def firms(numbers):
    """Firm N makes a loss of N on assets of 1000."""
    return [
        filing(
            f"{n:010}", base=TROUBLED, name=f"ООО «Ёлка {n:02}»", net_profit=-n, revenue=2000 + n
        )
        for n in numbers
    ]


def test_a_ranking_has_every_page_in_the_order_asked_for(world, monkeypatch):
    monkeypatch.setattr(description, "_ROWS_AT_ONCE", 25)
    world.upload(firms(range(1, 61)))
    rows = exported(world, "rankings/", by="roa", sort="-revenue", page="2")
    assert [row[INN] for row in rows] == [f"{n:010}" for n in range(60, 0, -1)]
    assert [row["Rank"] for row in rows] == list(range(60, 0, -1))
    assert (rows[0]["Company"], rows[0]["Revenue, thousands"]) == ("ООО «Ёлка 60»", 2060)
    assert rows[0]["Return on assets"] == pytest.approx(-0.06)
    (found,) = exported(world, "rankings/", language="ru", by="roa", q="елка 37")
    assert (found["Место"], found["Рентабельность активов"]) == (37, pytest.approx(-0.037))
    for path in LISTS:
        assert len({row[INN] for row in exported(world, path)}) == 60, path
        assert {row[INN] for row in exported(world, path, q="ёлка 37")} == {"0000000037"}, path


def test_queries_do_not_grow_with_the_rows(world):
    def queries():
        client = world.client()
        client.get(world.url())
        with CaptureQueriesContext(connection) as captured:
            for path in LISTS:
                assert client.get(world.url(path), {"export": "csv"}).status_code == 200
        return len(captured)

    world.upload(firms(range(1, 7)))
    few = queries()
    world.upload(firms(range(7, 40)))
    assert queries() == few


def test_links_carry_the_filters_and_the_sort_but_not_the_page(world):
    world.upload(firms(range(1, 4)))
    asked = {"q": "ёлка", "sort": "-company", "page": "2"}
    fragment = world.client().get(world.url("companies/"), asked, headers={"HX-Target": "results"})
    address = unescape(re.search(r'href="([^"]*export=csv)"', fragment.text)[1])
    assert "page=" not in address
    identifiers = [row[0] for row in csv_rows(world.client().get(address))[1:]]
    assert identifiers == ["0000000003", "0000000002", "0000000001"]


@pytest.mark.parametrize(
    ("path", "query", "expected"),
    [
        ("alerts/", {"kind": "pre_crisis"}, ["B", "C"]),
        ("alerts/", {"kind": "crisis"}, []),
        ("alerts/", {"kind": "nonsense", "period": "someday", "q": "c"}, ["C"]),
        ("alerts/", {"view": "withdrawn"}, []),
        ("", {"status": "normal"}, ["A"]),
        ("", {"status": "nonsense"}, ["B", "C", "A"]),
        ("companies/", {"sort": "nonsense", "monitored": "maybe"}, ["A", "B", "C"]),
        ("calendar/", {"state": "missing"}, []),
    ],
)
def test_filters_are_read_as_the_page_reads_them(world, path, query, expected):
    world.upload([passing("A", "2024", 6), passing("B", "2024", 0), passing("C", "2024", 2)])
    results = world.page(path, **query).partition('id="results"')[2]
    assert re.findall(r'class="company"[^>]*>(\w+)<', results) == expected
    assert [row[INN] for row in exported(world, path, **query)] == expected


def test_a_page_without_the_table_says_so(world):
    def status(path, **query):
        return world.client().get(world.url(path), {"export": "csv"} | query).status_code

    assert status("rankings/") == status("mail/") == 404
    world.upload([filing()])
    own = f"companies/{world.company('A').pk}/"
    assert (status(own), status(own, table="peers"), status(own, export="pdf")) == (200, 404, 400)
    assert (status(f"{own}what-if/"), status(f"{own}what-if/", equity="lots")) == (200, 404)


def test_a_company_s_figures_are_exact_and_gaps_have_reasons(world):
    lean = {k: v for k, v in HEALTHY.items() if k != "operating_cash_flow"} | {"inventories": 0}
    world.upload([filing(period="2023"), filing(base=lean, revenue=1800.25)])
    own = f"companies/{world.company('A').pk}/"
    rows = by("Indicator", exported(world, own))
    assert rows["Return on equity"]["2024Q4"] == pytest.approx(220 / 600, rel=1e-14)
    (gap,) = (r for title, r in rows.items() if title == "Free cash flow to assets")
    assert (gap["2024Q4"], gap["2023Q4"]) == (None, pytest.approx((260 - 110) / 1000))
    assert unescape(world.page(own)).count(gap["2024Q4, Reason"])
    assert "Peers' median" not in gap

    lines = by("Line", exported(world, own, table="statements"))
    assert [lines["2110"][f"{year}Q4, in thousands"] for year in (2024, 2023)] == [1800.25, 1800]
    assert "2024Q4" not in exported(world, own, period="2023")[0]
    *factors, total = exported(world, own, table="risk")
    assert sum(row["Points"] for row in factors) == pytest.approx(total["Points"])
    history = exported(world, f"{own}indicators/roa/")
    assert [tuple(row.values()) for row in history] == [
        ("2023Q4", 0.22, None),
        ("2024Q4", 0.22, None),
    ]
    scenario = by(
        "Year to date, in thousands", exported(world, f"{own}what-if/", table="lines", equity="50")
    )
    assert list(scenario["Total assets"].values())[1:] == [1000, 50, 1050]


def test_a_value_off_the_scale_is_inf(world):
    world.upload([*varied(5), filing(inventories=0)])
    first = exported(world, "rankings/", by="inventory_turnover")[0]
    assert (first[INN], float(first["Inventory turnover"])) == ("A", inf)
    assert first["Reason"] == "above the scale"


def test_the_calendar_has_real_dates_and_a_correction_its_difference(world, clock):
    clock("2025-04-10 09:00")
    world.upload([filing()])
    world.call("patch", "periods/2024Q4/", {"due_date": "2025-03-31"})
    (row,) = exported(world, "calendar/", period="2024")
    assert row["2024Q4, Status"] == "Received late"
    assert (row["2024Q4, Date received"], row["2024Q4, Days late"]) == (datetime(2025, 4, 10), 10)
    world.upload([filing(capex=100.5)])
    (line,) = exported(world, f"companies/{world.company('A').pk}/filings/2024Q4/")
    assert list(line.values())[2:] == [110, 100.5, -9.5]


def test_a_confined_member_exports_only_their_own(world, accountant):  # noqa: F811
    client, own = world.client(accountant), f"companies/{world.company('OWN').pk}/"
    sibling = world.company("SIBLING-BEST").pk
    for path in LISTS[:4]:
        assert {row[INN] for row in exported(world, path, accountant)} == {"OWN"}
    pages = [*LISTS[:4], own, f"{own}value-added/", f"{own}what-if/", f"{own}dynamics/"]
    pages.append(f"companies/compare/?company={sibling}&company={world.company('OWN').pk}")
    for address in (each for path in pages for each in offered(world, path, accountant)):
        texts = [
            c for row in sheet_of(client.get(address)).values for c in row if isinstance(c, str)
        ]
        assert not SECRET.search(" ".join(texts)), address
    assert "Best" in exported(world, own, table="peers")[0]
    assert "Best" not in exported(world, own, accountant, table="peers")[0]
    for path, status in [("rankings/", 403), ("members/", 403), (f"companies/{sibling}/", 404)]:
        assert client.get(world.url(path), {"export": "csv"}).status_code == status


def test_a_company_is_listed_with_its_structure(world):
    world.upload([filing("A", industry="01.10"), filing("B")])
    changes = {"parent": "B", "division": "North", "tags": ["west", "key"]}
    world.call("patch", f"companies/{world.company('A').pk}/", changes)
    (row,) = exported(world, "companies/", tag="west")
    shown = [row[name] for name in ("Industry code", "Parent company", "Division", "Tags")]
    assert shown == ["01.10", "B", "North", "key, west"]
