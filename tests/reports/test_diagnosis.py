from dataclasses import replace

import pytest

from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import ANY_GROUP, BenchmarkUse, Methodology
from diagnostics.methods.settings.benchmarks import PRESETS
from tests.ratings.test_pages import words
from tests.reports.reading import AWKWARD_NAMES, times
from tests.support.builders import TROUBLED, filing, varied

# Current liabilities are 280 − 10 − 20 = 250, so the cash ratio goes from 150 / 250 to 5 / 250.
# In 2024 the return on equity is −80 / mean(600, 200), and free cash flow (20 − 110) / 1000.
DECLINE = [filing("A", "2023"), filing("A", "2024", TROUBLED)]
EXPECTED = {
    "en": [
        "Financial diagnosis · 2024 Q4",
        "The company shows early signs of crisis It passes 2 of 6 checks.",
        "Cash ratio: 0.02; needs ≥ 0.2.",
        "Equity ratio: 0.20; needs ≥ 0.5.",
        "Return on equity: −20.0%; needs > 0%.",
        "Free cash flow to assets: −9.0%; needs > 4%.",
        "“Cash ratio” now fails: 0.60 → 0.02.",
        "Checks passed 6 of 6 2 of 6",
        "Revenue 1,800 1,800 Net profit 220 −80 Equity 600 200",
        "Not ranked: too few companies to compare.",
    ],
    "ru": [
        "Финансовая диагностика · 4 кв. 2024",
        "В норме 2 из 6 показателей.",
        "Абсолютная ликвидность: 0,02; норматив ≥ 0,2.",
        "Рентабельность капитала: −20,0 %; норматив > 0 %.",
        "«Абсолютная ликвидность» теперь не в норме: 0,60 → 0,02.",
        "Выручка 1 800 1 800 Чистая прибыль (убыток) 220 −80",
    ],
}


@pytest.mark.parametrize("language", EXPECTED)
def test_it_has_the_figures_worked_out_by_hand(world, made, language):
    world.upload(DECLINE)
    text = made("diagnosis", company="A", language=language)
    assert [phrase for phrase in EXPECTED[language] if phrase not in text] == []


def test_the_rank_is_that_of_the_documented_example(world, made):
    cash, turnover = (0.1, 0.2, 0.3, 0.4, 9), (8, 10, 0, 2, 4)
    given = (
        {"cash_ratio": c, "inventory_turnover": t} for c, t in zip(cash, turnover, strict=True)
    )
    world.upload([filing(f"P{n}", base=each) for n, each in enumerate(given)])
    text = made("diagnosis", company="P0")
    # √(((1 − 0.1/0.7)² + (1 − 8/10)²) / 2)
    assert "Overall 3 of 5 Risk class 4: high Distance from the best: 0.622" in text
    assert "Cash ratio 0.10 0.30 0.70" in text


def test_its_advice_is_that_of_the_pages(world, made):
    world.upload([*DECLINE, *varied(6, "2023"), *varied(6, seed=1)])
    text = made("diagnosis", company="A")
    pages = words(world.company_page("A") + world.company_page("A", "what-if/"))
    for start in ("Its growth over", "Its value-added rating", "With ", "Classic scores that"):
        sentence = start + text.split(start)[1].split(". ")[0]
        assert sentence in " ".join(pages.split())


def test_an_earlier_period_is_not_changed_by_later_filings(world, made):
    world.upload([filing("A", "2022"), filing("A", "2023", TROUBLED)])
    then = made("diagnosis", company="A")
    world.upload([filing("A", "2024")])
    now = made("diagnosis", company="A", period="2023")
    remark = " This is what was known for 2023 Q4. The latest filing is for 2024 Q4."
    assert remark in now
    assert now.replace(remark, "") == then


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("amounts", [{"revenue": 5}, {"cash": 10}])
def test_almost_empty_statements_give_reasons_and_no_false_figures(world, made, amounts, language):
    world.upload([filing(base=amounts, industry="")])
    text = made("diagnosis", company="A", language=language)
    assert not {"nan", "None", "inf"} & set(text.split())
    if language == "en":
        assert "There is too little data for a verdict" in text
        assert "There is no earlier filing to compare with." in text
        assert "There is no risk score" in text
        assert "Not ranked: no industry code." in text
        assert "Cash flow: not filed." in text


def test_doubts_about_the_data_are_stated_with_their_figures(world, made):
    world.upload([filing(total_assets=1200)])
    text = made("diagnosis", company="A")
    assert "Treat the results of this filing with care" in text
    assert "1,200" in text.partition("About the data")[2]


def test_it_follows_the_organisations_methodology(world, made):
    world.upload(DECLINE)
    default = Methodology()
    first, *others = default.crisis.checks
    crisis = replace(default.crisis, checks=(replace(first, threshold=0.01), *others))
    use = BenchmarkUse(ANY_GROUP, PRESETS["refineries"], always=True)
    own = (OwnIndicator("tonnes", '#import "x"'),)
    world.adopt(replace(default, crisis=crisis, benchmarks=(use,), indicators=own))
    text = made("diagnosis", company="A")
    assert "It passes 3 of 6 checks." in text
    assert "cash ratio ≥ 0.01;" in text
    assert "methodology version 2" in text
    assert "Rated against the benchmark" in text
    assert '#import "x"' in text


@pytest.mark.parametrize("name", AWKWARD_NAMES, ids=lambda name: name[:8])
def test_an_awkward_name_stays_text(world, made, name):
    world.upload([filing()])
    world.call("patch", f"companies/{world.company('A').pk}/", {"name": name})
    assert times(name, made("diagnosis", company="A").partition("Checks passed")[0]) == 1
