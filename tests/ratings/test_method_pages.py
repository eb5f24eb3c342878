import re

import pytest

from diagnostics.methods.measures import measures_of
from diagnostics.methods.methodology import Methodology
from tests.methods.test_dynamics import BUILDER_RATES
from tests.methods.test_peer_rating import group
from tests.methods.test_value_added import STEEL_ROA, earning, five
from tests.methods.test_working_capital import crowd, placed
from tests.ratings.test_pages import names, words
from tests.support.builders import filing, passing, varied

TABS = ["", "value-added/", "working-capital/", "dynamics/", "scores/"]


def test_advice_in_money(world):
    world.adopt(STEEL_ROA)
    world.upload([placed("A", 0.5, 0.6), *crowd()], unit="million")
    sentence = (
        "Current assets are about 31 m below the optimum. Current liabilities are about 9 m below"
    )
    assert sentence in words(world.company_page("A"))
    text = words(world.company_page("A", "working-capital/"))
    assert "Current assets 500,000 530,928 +6.2%" in text
    assert "R = 1 + 1 π₁ − 1 π₂" in text
    assert "moderate volume, moderate financing" in text
    side_by_side = world.page(
        "rankings/working-capital/", company=[world.company(c).pk for c in ("A", "P03")]
    )
    assert sorted(names(side_by_side)) == ["A", "P03"]
    assert "+30,928" in side_by_side
    assert "Advised change in current assets" in side_by_side


def test_advice_to_change_nothing_gets_no_empty_chart(world, real_data):
    """The surface of these steel makers has no term in the share of current assets."""
    world.upload((real_data / "rosstat-2013.csv").read_bytes())
    page = world.page("rankings/working-capital/", industry="27")
    assert "Advised change in current liabilities" in page
    assert "Advised change in current assets" not in page


def test_the_builders_broken_links_and_bottlenecks(world):
    world.upload(
        [filing(period="2023", base=dict.fromkeys(BUILDER_RATES, 1)), filing(base=BUILDER_RATES)]
    )
    page = world.company_page("A", "dynamics/")
    text = words(page)
    assert "The first bottleneck is “Return on equity” (−64%), which should be higher." in text
    assert "1 − 228 / (2 × 162) = 29.6%" in text
    assert "1 Return on equity should be higher" in text
    # Of the 16 links, only these hold: cash over quick, receivables over inventory days,
    # no change over both kinds of debt, and the debt ratio over debt to equity.
    assert (page.count("<line "), page.count('<line class="broken"')) == (16, 11)


def test_the_league_table_and_a_companys_levels(world):
    world.adopt(STEEL_ROA)
    world.upload(
        [
            *five(*(0.217 * k for k in (1, 2, 3, 4, 5)), period="2023"),
            earning(0.217 * 7, "A", revenue=300),
        ]
    )
    assert names(world.page("rankings/league/", period="2023")) == ["E", "D", "C", "B", "A"]
    assert "A 4.25 excellent 7.00 5 1.00 2" in words(world.page("rankings/league/"))
    text = words(world.company_page("A", "value-added/"))
    assert "is 7.00, where 1 is the norm. For the year, that is well above average" in text
    assert "Return on assets 151.9% 21.7% 7.00" in text


def test_a_rating_that_one_term_swamps_says_so(world):
    world.adopt(STEEL_ROA)
    world.upload([earning(0.217 * 40, "A")])
    assert "alone is 40 times its norm, so this says little" in world.company_page("A")


def test_classic_scores(world):
    world.upload([filing()])
    text = words(world.company_page("A", "scores/"))
    assert "Altman Z″, any industry Safe zone 6.50" in text
    assert "Beaver ratio not filed: depreciation" in text
    assert "= 6.50" in words(world.company_page("A", "indicators/altman_z2/"))


def test_ranking_by_an_indicator_goes_by_its_direction(world):
    world.upload(group(roe=[3, "inf", "", 1, 3], debt_ratio=[3, 1, 2, 5, 4]))
    page = world.page("rankings/", by="roe")
    assert names(page) == ["C1", "C0", "C4", "C3", "C2"]
    assert re.findall(r'tight"><b>(.)', page) == ["1", "2", "2", "4", "–"]
    assert names(world.page("rankings/", by="debt_ratio")) == ["C1", "C2", "C0", "C4", "C3"]


def test_each_blocks_mean_range_and_concentration(world):
    world.upload(group(cash_ratio=[1, 2, 3, 4, 5]))
    assert "Solvency 0.40 mean Range 0.00–0.80 Concentration −0.12" in words(
        world.page("rankings/")
    )


@pytest.fixture
def awkward(world):
    """A group with the companies that break formulas."""
    odd = [
        filing("Idle", revenue=0, inventories=0, current_assets=0, total_assets=500),
        filing(
            "Debtless", short_term_liabilities=30, long_term_liabilities=-30, interest_expense=0
        ),
        filing("Sunk", equity=-50),
        filing("Nameless", industry=""),
        passing("Bare", "2024", 3),
    ]
    world.upload([row | {"period": year} for year in ("2023", "2024") for row in odd] + varied(32))
    return world


def test_a_group_can_be_ranked_by_every_measure(awkward):
    client = awkward.client()
    for key in measures_of(Methodology()):
        page = client.get(awkward.url("rankings/"), {"by": key}).text
        assert len(names(page)) == 36, key
        assert not re.search(r"\b(nan|inf|None)\b", words(page)), key


@pytest.mark.parametrize("language", ["en", "ru"])
def test_no_page_shows_a_non_number(awkward, language):
    for company in ("Idle", "Debtless", "Sunk", "Nameless", "Bare", "C00"):
        for tab in TABS:
            page = awkward.company_page(company, tab, language=language)
            assert not re.search(r"\b(nan|inf|None)\b", words(page)), (company, tab)
            assert not re.search(r"NaN|Infinity", page), (company, tab)


def test_an_off_scale_score_is_text_in_the_api(awkward):
    assert awkward.listed("rankings/", company="Debtless")[0]["altman_z2"] == "inf"
