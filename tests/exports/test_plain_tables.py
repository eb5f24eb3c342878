"""One description of a table gives the page, the spreadsheet and the PDF."""

import re
from datetime import UTC, date, datetime
from math import inf

from django.template import Context, Template
from django.test import RequestFactory

from companies.common.pdf.document import Column
from companies.common.tables import description as d
from companies.common.tables.printing import printed
from companies.common.tables.spreadsheets import as_csv
from companies.common.ui.inline import Badge, Bar, Link, Muted, Remark, Strong, Swatch
from companies.organisations.models import Organisation

HOSTILE = '<i onclick="x">'
TABLE = d.Table(
    "Debts",
    [("North", 1234.5, "late"), ("South", None, "")],
    [
        d.text("Name", 0).shown(lambda row: (Link(row[0], "company", [7]), Remark(row[2]))),
        d.amount("Debt, thousands", 1).shown(header="Debt", width=30),
        d.text("Remark", 2).unshown(),
        d.drawn("", lambda row: Bar(0.25), is_minor=True),
    ],
    is_total=lambda row: row[0] == "South",
)


def html(table):
    request = RequestFactory().get("/orgs/acme/")
    request.organisation = Organisation(slug="acme")
    return Template('{% plain_table table "debts" %}').render(
        Context({"table": table, "request": request})
    )


def cells(page):
    return [re.sub("<[^>]*>", "", cell) for cell in re.findall("<t[hd][ >].*?</t[hd]>", page)]


def test_the_page():
    page = html(TABLE)
    assert cells(page) == ["Name", "Debt", "", "Northlate", "1,234", "", "South", "unknown", ""]
    assert '<a href="/orgs/acme/companies/7/">North</a>' in page
    assert page.count('<tr class="total">') == 1
    assert "?table=debts&amp;export=xlsx" in page


def test_the_spreadsheet():
    lines = as_csv(TABLE).decode("utf-8-sig").splitlines()
    assert [line.replace('"', "") for line in lines] == [
        "Name,Debt, thousands,Remark",
        "North,1234.5,late",
        "South,,",
    ]


def test_the_pdf():
    table = printed(TABLE)
    assert table.columns == [Column("Name"), Column("Debt", 30, "right"), Column()]
    assert table.rows == [
        [("North", Remark("late")), ("1,234",), (Bar(0.25),)],
        [(Strong("South"), Remark("")), (Muted("unknown"),), (Bar(0.25),)],
    ]


def test_a_cell_is_spelled_by_its_kind():
    row = (
        True,
        1200,
        0.126,
        0.5,
        -inf,
        d.Figure(0.2, d.Kind.PERCENT),
        date(2024, 3, 1),
        datetime(2024, 3, 1, 9, 5, tzinfo=UTC),
    )
    kinds = (d.text, d.whole, d.ratio, d.percent, d.number, d.ratio, d.day, d.moment)
    table = d.Table("", [row], [kind("", place) for place, kind in enumerate(kinds)])
    assert cells(html(table))[8:] == [
        "yes",
        "1,200",
        "0.13",
        "50.0%",
        "below the scale",
        "20.0%",
        "1 March 2024",
        "1 March 2024, 09:05",
    ]


def test_text_stays_text_in_every_part_of_a_cell():
    parts = (
        HOSTILE,
        Strong(HOSTILE),
        Muted(HOSTILE),
        Remark(HOSTILE),
        Badge(HOSTILE, HOSTILE),
        Swatch(HOSTILE, HOSTILE, HOSTILE),
        Link(Muted(HOSTILE), "company", [7], {"q": HOSTILE}, opens_dialog=True),
    )
    page = html(d.Table("", [None], [d.drawn(HOSTILE, lambda row: parts)]))
    assert "<i " not in page
    assert page.count("&lt;i onclick=&quot;x&quot;&gt;") == 11
