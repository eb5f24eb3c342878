"""A name that looks like a formula, markup or a command stays text wherever it goes."""

import json
import re
from datetime import timedelta
from html import unescape
from html.parser import HTMLParser

import pytest
from django.utils import timezone

from companies.jobs.periodic import tick
from tests.exports.files import csv_rows, sheet_of
from tests.support.builders import TROUBLED, filing, varied
from tests.support.smtp import text_of

NAMES = ["=1+1", "<script>", '#import "x"']


class Page(HTMLParser):
    """What a browser would take for text, for scripts to run, and for charts."""

    def __init__(self, html):
        super().__init__()
        self.text, self.inline_scripts, self.charts, self.script = "", 0, [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.script = dict(attributes) if tag == "script" else None
        self.inline_scripts += self.script == {}

    def handle_endtag(self, tag):
        self.script = None

    def handle_data(self, data):
        if self.script is None:
            self.text += data
        elif self.script.get("type") == "application/json":
            self.charts.append(json.dumps(json.loads(data)))


@pytest.fixture
def named(world):
    """The ids of three companies whose name, division and tag are hostile."""
    own = [
        filing(f"H{n}", y, TROUBLED, name=name)
        for n, name in enumerate(NAMES)
        for y in ("2023", "2024")
    ]
    world.upload([*own, *varied(16, "2023"), *varied(16, seed=1)])
    ids = [world.company(f"H{n}").pk for n in range(len(NAMES))]
    for pk, name in zip(ids, NAMES, strict=True):
        world.call("patch", f"companies/{pk}/", {"division": name, "tags": [name]})
    return ids


def lists(ids):
    chosen = "&".join(f"company={pk}" for pk in ids)
    plain = ["", "alerts/", "calendar/", "companies/", "rankings/", "rankings/league/"]
    return [*plain, f"companies/compare/?{chosen}", f"rankings/working-capital/?{chosen}"]


def test_in_every_page_and_its_charts(world, named):
    client, charts = world.client(), []
    waiting = [world.url(path) for path in lists(named)]
    for address in waiting:
        shown = Page(client.get(address).text).text
        assert all(name in shown for name in NAMES), address
    waiting += [world.url("companies/search/?find=script")]
    # One page of each kind, and of the company pages those of <script>.
    others = re.compile(rf"/companies/(?!{named[1]}/)\d|export=")
    seen = set()
    while waiting:
        address = waiting.pop()
        response = client.get(address, follow=True)
        if "html" not in response["Content-Type"]:
            continue
        page = Page(response.text)
        assert page.inline_scripts == 0, address
        assert "&lt;" not in page.text and "&quot;" not in page.text, address
        charts += page.charts
        for link in map(unescape, re.findall(r'href="(/orgs/[^"#]*)', response.text)):
            kind = re.sub(r"\d+|(?<=indicators/)\w+|\?.*", "", link)
            if kind not in seen and not others.search(link):
                seen.add(kind)
                waiting.append(link)
    assert len(seen) > 30
    assert "&lt;script&gt;" in "".join(charts)
    assert "<script>" not in "".join(charts)


def test_in_spreadsheets(world, named):
    client = world.client()
    for path in [*lists(named), "?table=summary", "?table=summary&by=tag"]:
        table = "&table=compared" if "working-capital" in path else ""
        address = world.url(path) + ("" if "?" in path else "?") + f"{table}&export="
        cells = [cell for row in sheet_of(client.get(address + "xlsx")).rows for cell in row]
        assert {c.value for c in cells if c.data_type == "s"} >= set(NAMES), path
        assert not [cell for cell in cells if cell.data_type == "f"]
        texts = {cell for row in csv_rows(client.get(address + "csv")) for cell in row}
        assert texts & {"'=1+1", *NAMES} == {"'=1+1", *NAMES[1:]}, path


@pytest.mark.parametrize("name", NAMES)
def test_in_mail(world, smtp, time_machine, name):
    world.upload([filing(base=TROUBLED, name=name)])
    time_machine.move_to(timezone.now() + timedelta(minutes=2))
    tick()
    (letter,) = smtp.to("owner")
    assert letter["Subject"].strip() == f"Acme: Pre-crisis · {name}, 2024 Q4"
    assert f"Pre-crisis: {name}, 2024 Q4" in text_of(letter)
    page = Page(text_of(letter, "html"))
    assert (page.inline_scripts, page.text.count(f"{name}, 2024 Q4")) == (0, 3)
