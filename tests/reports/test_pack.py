import pytest

from diagnostics.reports.pack import attention, history, profiles
from tests.reports.reading import AWKWARD_NAMES, times
from tests.support.builders import TROUBLED, filing, passing


def between(text, start, end):
    return text.partition(start)[2].partition(end)[0]


@pytest.fixture
def holding(world, clock):
    clock("2025-04-10 12:00")
    rows = [
        *(filing("SINKING", "2023"), filing("SINKING", "2024", TROUBLED, revenue=600)),
        *(filing("RISING", "2023", TROUBLED), filing("RISING", "2024")),
        *(filing("STEADY", "2023"), filing("STEADY", "2024")),
        filing("SILENT", "2023"),
    ]
    world.upload(rows)
    world.upload([filing("OUTSIDER", "2024", TROUBLED)], monitored=False)
    for company in ("SINKING", "STEADY"):
        world.call("patch", f"companies/{world.company(company).pk}/", {"division": "Metals"})
    world.call("patch", "periods/2024Q4/", {"due_date": "2025-03-31"})


def test_it_says_who_needs_attention_what_changed_and_who_has_not_filed(holding, made):
    text = made("pack")
    assert "Quarterly pack · 2024 Q4" in text
    assert "flagged at their latest filing: 1 of 4." in text
    assert "as they have none for 2024 Q4: 1." in text
    assert "Pre-crisis 1 25% Normal 3 75%" in text
    needy = between(text, "Who needs attention", "What changed")
    assert "SINKING Pre-crisis flagged since 2024 Q4" in needy
    assert "RISING" not in needy
    assert "previous filing: 3. Worse: 1. Better: 1." in text
    assert "SINKING Normal → Pre-crisis" in between(text, "Worse Company", "Better Company")
    assert "RISING Pre-crisis → Normal" in between(text, "Better Company", "Who has not filed")
    assert "SILENT 2024 Q4 31 March 2025 10" in text
    # 600 of the division's 600 + 1,800 of revenue.
    assert "Metals 2 0 1 25%" in text
    assert "Cash ratio 0.02 ≥ 0.2" in between(text, "The companies at risk", "period by period")
    assert "RISING 2 6" in text.partition("period by period")[2]
    assert "OUTSIDER" not in text
    assert "what was known" not in text


def test_in_russian(holding, made):
    text = made("pack", language="ru")
    assert "по последней отчётности: 1 из 4." in text
    assert "SILENT 4 кв. 2024 31 марта 2025 10" in text
    assert "Metals 2 0 1 25 %" in text
    assert "Абсолютная ликвидность 0,02 ≥ 0,2" in text


def test_an_earlier_period_has_the_results_of_then(holding, made):
    text = made("pack", period="2023")
    assert "This is what was known for 2023 Q4." in text
    needy = between(text, "Who needs attention", "What changed")
    assert ("RISING" in needy, "SINKING" in needy) == (True, False)
    assert "There is no earlier filing to compare with." in text


@pytest.mark.parametrize(
    ("filters", "described", "expected"),
    [
        ({"division": "Metals"}, "Division: Metals", {"SINKING", "STEADY"}),
        ({"status": "pre_crisis"}, "Status: Pre-crisis", {"SINKING"}),
        ({"q": "sil"}, "Name or INN: sil", {"SILENT"}),
        ({"parent": "RISING"}, "Parent company: RISING", {"RISING"}),
    ],
)
def test_it_honours_the_portfolios_filters(holding, made, filters, described, expected):
    text = made("pack", **filters)
    assert described in text
    assert {"SINKING", "RISING", "STEADY", "SILENT"} & set(text.split()) == expected


def test_a_gap_in_the_data_is_neither_better_nor_worse(world, made):
    world.upload([passing("A", "2023", 1), passing("A", "2024", 2, assessed=2)])
    text = made("pack")
    assert "Worse: 0. Better: 0." in text
    assert "A Pre-crisis → Too little data" in text


def test_long_lists_are_cut_and_say_so(world, made, monkeypatch):
    for module, most in ((attention, 3), (profiles, 1), (history, 4)):
        monkeypatch.setattr(module, "_MOST_SHOWN", most)
    world.upload([passing(f"F{number}", "2024", 1) for number in range(5)])
    text = made("pack")
    assert "flagged at their latest filing: 5 of 5." in text
    assert all(f"Shown here: the first {most} of 5." in text for most in (3, 1, 4))


def test_awkward_names_stay_text(world, made):
    world.upload([filing(f"F{n}", base=TROUBLED) for n in range(len(AWKWARD_NAMES))])
    for n, name in enumerate(AWKWARD_NAMES):
        changes = {"name": name, "division": name[:100]}
        world.call("patch", f"companies/{world.company(f'F{n}').pk}/", changes)
    text = made("pack")
    sections = ["Who needs attention", "What changed", "The companies at risk", "period by period"]
    needy, at_risk = between(text, *sections[:2]), between(text, *sections[2:])
    for name in AWKWARD_NAMES:
        assert times(name, needy) == times(name, text.partition(sections[3])[2]) == 1
        assert times(name[:100], between(text, "By division", sections[2])) == 1
        assert times(name, at_risk) >= 1
