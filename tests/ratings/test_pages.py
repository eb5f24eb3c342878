import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from diagnostics.methods.indicators.built_in import INDICATORS
from tests.methods.test_peer_rating import group
from tests.support.builders import TROUBLED, filing, passing, varied

LISTS = [
    "",
    "alerts/",
    "rankings/",
    "companies/",
    "imports/",
    "rankings/league/",
    "rankings/working-capital/",
]


def words(page):
    """What a reader sees of a page."""
    shown = re.sub(r"<script.*?</script>|<[^>]+>", " ", page, flags=re.DOTALL)
    return " ".join(unescape(shown).split())


def names(page):
    return re.findall(r'<a class="company"[^>]*>([^<]*)', page)


@pytest.mark.parametrize("path", LISTS)
def test_an_empty_organisation_is_told_what_to_do(world, path):
    assert "mport" in words(world.page(path).partition("<main")[2])


def test_the_portfolio_puts_the_troubled_first_and_leaves_peers_out(world):
    world.upload(
        [
            *(filing("Fine", year) for year in ("2023", "2024")),
            filing("Slipping", "2024", TROUBLED),
            *(filing("Sunk", year, TROUBLED) for year in ("2023", "2024")),
            filing("Mended", "2023", TROUBLED),
            filing("Mended", "2024", cash=1, short_term_investments=0),
        ]
    )
    world.upload([filing("Peer", base=TROUBLED)], monitored=False)
    page = world.page()
    assert names(page) == ["Sunk", "Slipping", "Sunk", "Slipping", "Mended", "Fine"]
    assert "2 of 4" in page
    assert 'title="2023 Q4: Pre-crisis, 2 of 6 checks pass"' in page
    assert 'title="2023 Q4: not filed"' in page
    assert names(world.page(status="normal"))[2:] == ["Mended", "Fine"]


@pytest.fixture
def two_years(world):
    this_year = group(cash_ratio=[1, 2, 3, 4, 5], quick_ratio=[2, 4, 6, 8, 10])
    last_year = [row | {"period": "2023"} for row in group(cash_ratio=[5, 2, 3, 4, 1])]
    world.upload(this_year + last_year)
    return world


def test_the_ranking_names_its_industry_and_explains_itself(two_years):
    page = two_years.page("rankings/")
    assert "<h1>Metallurgy</h1>" in page
    assert names(page) == ["C4", "C3", "C2", "C1", "C0"]
    text = words(page)
    assert "Quick ratio It repeats “Cash ratio”: their correlation is 1.00." in text
    assert "Current ratio It is known for under half of the companies." in text
    assert re.search(r"C4 .*?▲ 4 .*?C0 .*?▼ 4", text)


def test_the_ranking_sorts_searches_and_changes_period(two_years):
    assert names(two_years.page("rankings/", sort="movement"))[0] == "C0"
    assert names(two_years.page("rankings/", period="2023Q4"))[0] == "C0"
    assert names(two_years.page("rankings/", q="c2")) == ["C2"]
    assert "all of its indicators were dropped" in two_years.page("rankings/", by="activity")
    assert "another ranking is shown" in two_years.page("rankings/", industry="10")


def test_paging_and_fragments(world):
    world.upload(varied(60))
    fragment = world.client().get(world.url("rankings/?page=2"), headers={"HX-Target": "results"})
    assert len(names(fragment.text)) == 10
    assert "<html" not in fragment.text


@pytest.mark.parametrize("path", [*LISTS, "companies/{}/"])
def test_nonsense_in_the_address_is_harmless(two_years, path):
    keys = (
        "q",
        "page",
        "sort",
        "period",
        "industry",
        "by",
        "company",
        "status",
        "kind",
        "monitored",
    )
    page = two_years.page(path.format(two_years.company("C0").pk), **dict.fromkeys(keys, "-\0<b>%"))
    assert "<b>%" not in page


def test_a_stand_in_is_marked(world):
    world.upload(varied(5, "2023", prefix="P"), monitored=False)
    world.upload([filing(period="2024Q1")])
    assert words(world.page("rankings/")).count("filing for 2023 Q4") == 5
    assert "of the past 12 months: 5" in world.company_page("A")


def test_alerts_name_the_failed_checks(world):
    world.upload([filing(period="2023", base=TROUBLED), filing()])
    text = words(world.page("alerts/"))
    assert "2024 Q4 A unread A Recovered 6 of 6 checks pass" in text
    assert "Failed: cash ratio, equity ratio, return on equity, free cash flow to assets" in text
    assert "Recovered 6 of 6" not in words(world.page("alerts/", kind="pre_crisis"))


def test_the_verdict_says_what_was_known_at_each_period(world):
    world.upload(
        [filing(period="2022", base=TROUBLED), filing(period="2023", base=TROUBLED), filing()]
    )
    assert "The company has recovered" in world.company_page("A")
    assert "early signs of crisis" in world.company_page("A", period="2022Q4")
    text = words(world.company_page("A", period="2023Q4"))
    assert "The company is in crisis" in text
    assert "Cash ratio: 0.02; needs ≥ 0.2." in text


def test_a_near_miss_does_not_look_like_the_threshold(world):
    world.upload([passing("A", "2024", 6) | {"cash_ratio": 0.1999}])
    assert "Cash ratio: 0.1999; needs ≥ 0.2." in words(world.company_page("A"))


@pytest.mark.parametrize(
    ("changes", "key", "reason"),
    [
        (
            {"operating_cash_flow": "", "capex": "", "wages_paid": ""},
            "value_added_to_assets",
            "no cash-flow statement",
        ),
        ({"short_term_liabilities": 30}, "cash_ratio", "no short-term debt"),
        ({"short_term_liabilities": 20}, "cash_ratio", "negative denominator: current liabilities"),
        ({"equity": -5}, "roe", "equity is not positive"),
        ({"revenue": 0}, "net_margin", "no revenue"),
        ({"cash": "n/a"}, "cash_ratio", "not filed: cash"),
    ],
)
def test_a_value_that_is_no_number_says_why(world, changes, key, reason):
    world.upload([filing(**changes)])
    assert f"→ {reason}" in words(world.company_page("A", f"indicators/{key}/"))
    assert not re.search(r"\b(nan|inf|None)\b", words(world.company_page("A")), re.IGNORECASE)


def test_a_number_leads_to_its_formula_and_lines(world):
    world.upload([filing(period="2023", equity=400), filing(period="2024Q2", net_profit=50)])
    text = words(world.company_page("A", "indicators/roe/", basis="span"))
    assert "Net profit / average(Equity) = 20.0%" in text
    assert "The last 6 months, at a yearly rate. Filed year to date: 50. 2400 100" in text
    assert "and of 400 for 2023 Q4. 500" in text


def test_every_indicator_can_be_explained_for_a_filing_with_no_statements(world):
    world.upload([passing("A", "2024", 3)])
    for key in INDICATORS:
        text = words(world.company_page("A", f"indicators/{key}/"))
        assert re.search("→ no |gave this value directly", text), key


def test_russian_has_its_own_words_and_numbers(world):
    world.upload([filing(revenue=1234567)])
    page = world.company_page("A", language="ru")
    for expected in (
        "Признаков кризиса нет",
        "0,60",
        "1\u00a0234\u00a0567",
        "4\u00a0кв.\u00a02024",
    ):
        assert expected in page


def test_users_text_stays_text(world):
    attack = '<script>alert("x")</script>'
    upload = world.upload(
        [filing(attack, y, TROUBLED, attack, name=attack) for y in ("2023", "2024")]
    )
    pages = [world.page(path) for path in (*LISTS[:4], f"imports/{upload.pk}/?show=added")]
    for page in (*pages, world.company_page(attack)):
        assert "&lt;script&gt;" in page
        assert "<script>alert" not in page


def test_no_page_makes_a_query_for_each_row(world):
    def queries(path):
        client, url = world.client(), world.url(path.format(world.company("C00").pk))
        with CaptureQueriesContext(connection) as captured:
            client.get(url)
        return len(captured)

    world.upload([filing("Sunk", base=TROUBLED), *varied(35, "2023"), *varied(35)])
    few = {path: queries(path) for path in (*LISTS, "companies/{}/")}
    world.upload([row for year in (2022, 2023, 2024) for row in varied(60, str(year), seed=year)])
    assert {path: queries(path) for path in few} == few
