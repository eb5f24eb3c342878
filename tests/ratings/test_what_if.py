import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.ratings.test_pages import names, words
from tests.support.builders import LOSS_MAKING, filing, passing, varied


@pytest.fixture
def address(world):
    world.upload([*varied(20), filing(base=LOSS_MAKING)])
    return f"companies/{world.company('A').pk}/what-if/"


def test_a_scenario_gives_what_filing_its_figures_would(world, address):
    imagined = world.call("get", address, {"equity": 600, "repay": 90, "inventory": 40})
    (before,) = world.listed("rankings/", company="A")
    posted = {
        "equity": 800,
        "cash": 555,
        "inventories": 110,
        "current_assets": 1010,
        "total_assets": 1510,
    }
    posted |= {"short_term_borrowings": 0, "short_term_liabilities": 190, "operating_cash_flow": 60}
    world.upload([filing(base=LOSS_MAKING, **posted)])
    (filed,) = world.listed("rankings/", company="A")
    assert (imagined.pop("borrowed"), imagined.pop("failed_checks")) == (0, filed["failed_checks"])
    assert imagined == pytest.approx({name: filed[name] for name in imagined})
    assert (before["crisis_status"], filed["crisis_status"]) == ("pre_crisis", "normal")
    assert filed["peer_rank"] < before["peer_rank"]


def test_nothing_is_stored(world, address):
    client = world.client("viewer")
    client.get(world.url())
    with CaptureQueriesContext(connection) as queries:
        assert client.get(world.url(address), {"equity": 600}).status_code == 200
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_offered_way_out_works_when_tried(world, address, language):
    page = world.page(address, language=language)
    query = unescape(re.search(r'class="button primary" href="([^#]*)', page)[1])
    statuses = re.search(
        r'id="outcome".*?</tbody>', world.page(address + query, language=language), re.DOTALL
    )[0]
    assert re.findall(r"badge (\w+)", statuses)[:2] == ["pre_crisis", "normal"]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ({"inventory": 151}, "Release inventory: There is only 150."),
        ({"repay": 50, "equity": 40}, "There would be only 45 in cash"),
        ({"equity": "lots"}, "Inject equity: Enter a number."),
        ({"revenue": -101}, "greater than or equal to -100"),
        ({"revenue": -10}, "175 thousand is borrowed short-term"),
    ],
)
def test_limits_are_named(world, address, query, said):
    assert said in words(world.page(address, **query))


def test_ready_ratios_cannot_be_changed(world):
    world.upload([passing("A", "2024", 2), filing("B", roe=-1)])
    assert "lacks total assets or equity" in world.company_page("A", "what-if/")
    assert "do not move: return on equity" in world.company_page("B", "what-if/")


def test_six_companies_are_compared_and_no_more(world, rival):
    world.upload(varied(8, "2023") + varied(8, seed=1))
    rival.upload([filing("R")])
    chosen = [rival.company("R").pk, *(world.company(f"C0{n}").pk for n in (7, 0, 1, 2, 3, 4, 5))]
    page = world.page("companies/compare/", company=chosen, by="cash_ratio")
    assert names(page) == ["C07", "C00", "C01", "C02", "C03", "C04"]
    assert "Only the first six" in page


def test_the_comparison_draws_each_companys_own_figures(world):
    world.upload([filing(period="2023"), filing(cash=20), filing("B", name="<b>B</b>", cash=70)])
    page = world.page(
        "companies/compare/", company=[world.company(c).pk for c in "AB"], by="cash_ratio"
    )
    assert re.findall(r'"y": (\[.*?\])', page)[:2] == ["[0.6, 0.2]", "[0.4]"]
    assert "<b>B" not in page


@pytest.mark.parametrize(
    ("language", "typed"),
    [
        ("en", {"equity": "1,000.0", "costs": "−10%"}),
        ("ru", {"equity": "1\xa0000,0", "costs": "−10 %"}),
    ],
)
def test_numbers_can_be_typed_as_the_page_prints_them(world, address, language, typed):
    # 1,000 of equity, and savings of 150 of which 70 are taxed.
    assert re.search(r"\+1\D136<", world.page(address, language=language, **typed))


def test_cash_that_was_not_filed_is_not_spent(world):
    totals = {
        "total_assets": 1000,
        "current_assets": 600,
        "equity": 400,
        "short_term_liabilities": 600,
    }
    world.upload([filing(base=totals)])
    page = world.company_page("A", "what-if/", repay=50)
    assert "There would be only 0 in cash" in page
    assert "Cash was not filed" in page


def test_a_missing_peer_rating_has_its_reason(world):
    world.upload([filing()])
    assert world.company_page("A", "what-if/").count("too few companies to compare") == 2
