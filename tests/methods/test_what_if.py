import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from companies.statements.identities import has_mismatch
from config.demo.sample_companies import holding_files
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.what_if.books import Books, Lever, as_scenarios
from diagnostics.methods.what_if.remedies import remedies_for_checks
from diagnostics.methods.what_if.way_out import way_out
from tests.support.builders import LOSS_MAKING, filing, read


def books_of(rows, row=-1):
    history = Histories(read(rows).statements, Methodology())
    return Books(history, row % len(history.timeline))


def lines(books, scenario, *codes):
    statements = books.rewritten(scenario).statements
    return [statements.line(str(code))[-1] for code in codes]


@pytest.mark.parametrize(("year", "earned"), [("2024", 144), ("2025", 135)])
def test_more_revenue_is_taxed_and_arrives_as_cash_and_equity(year, earned):
    after = lines(
        books_of([filing(period=year)]), {Lever.REVENUE: 0.1}, 2110, 2400, 1250, 1300, 1600, 4100
    )
    assert after == pytest.approx(
        [1980, *(before + earned for before in (220, 120, 600, 1000, 260))]
    )


def test_a_loss_saves_no_more_tax_than_was_due_and_the_missing_cash_is_borrowed():
    # Costs of 1,500 rise by 450. The tax on 275 falls away, so 395 is lost, against 150 of cash.
    after = lines(books_of([filing()]), {Lever.COSTS: 0.3}, 2400, 1250, 1240, 1510, 1500, 1600)
    assert after == pytest.approx([-175, 0, 0, 335, 525, 850])


def test_short_term_loans_are_repaid_first_unless_they_were_refinanced():
    scenario = {Lever.EQUITY: 50, Lever.REPAY: 100, Lever.REFINANCE: 30, Lever.INVENTORY: 20}
    after = lines(books_of([filing()]), scenario, 1510, 1500, 1400, 1250, 1210, 1300, 1600)
    assert after == pytest.approx([0, 190, 110, 90, 130, 650, 950])


def test_only_the_quarter_since_the_previous_filing_changes():
    books = books_of([filing(period="2024Q1", revenue=1000), filing(period="2024Q2"), filing()], 1)
    history = books.rewritten({Lever.REVENUE: -0.1})
    assert history.statements.line("2110").tolist() == [1000, 1720]
    assert books.history.statements.line("2110").tolist() == [1000, 1800, 1800]


@pytest.fixture(scope="module")
def quarterly():
    statements = holding_files()[0]
    return read(statements[statements["company"] == "DEMO-S02"].to_csv(index=False)).statements


@given(row=st.integers(0, 23), shares=st.lists(st.floats(0, 1), min_size=6, max_size=6))
def test_the_books_stay_balanced_and_the_search_sees_what_the_crisis_test_would(
    quarterly, row, shares
):
    books = Books(Histories(quarterly, Methodology()), row)
    limits = [
        0.5,
        0.5,
        1e6,
        books.short_debt + books.long_debt,
        books.short_debt,
        books.inventories,
    ]
    scenario = {
        lever: share * most for lever, share, most in zip(Lever, shares, limits, strict=True)
    }
    scenario[Lever.REVENUE] -= 0.25
    history = books.rewritten(scenario)
    assert not has_mismatch(history.statements).any()
    assert (
        min(history.statements.line(code)[-1] for code in ("1210", "1250", "1410", "1510")) > -1e-6
    )
    passes, _known = books.outcomes(as_scenarios({}, scenario))
    assert passes[:, 1].sum() == history.crisis["crisis_passed"].iloc[-1]


def test_what_each_failed_check_would_take():
    found = remedies_for_checks(books_of([filing(base=LOSS_MAKING)]))
    prices = {
        key: {lever.value: r.price for r in rs for lever in r.scenario} for key, rs in found.items()
    }
    by_hand = {
        # Cash of 5 against current liabilities of 250.
        "cash_ratio": {"costs": 45, "equity": 45, "inventory": 45},
        # (200 + x) / (1000 + x) = 0.5. Savings beyond the loss of 80 are taxed.
        "equity_ratio": {"equity": 600, "costs": 80 + 520 / 0.8},
        "roe": {"costs": 80},
        # (x − 90) / 1000 = 0.04 for inventory, and (y − 90) / (1000 + y) = 0.04 after tax.
        "free_cash_flow_to_assets": {"inventory": 130, "costs": 80 + (130 / 0.96 - 80) / 0.8},
    }
    assert prices == {key: pytest.approx(expected, rel=0.01) for key, expected in by_hand.items()}
    assert all(
        prices[key][lever] >= least for key in by_hand for lever, least in by_hand[key].items()
    )


def test_one_saving_that_passes_two_checks_is_the_cheapest_way_out():
    remedy = way_out(books_of([filing(base=LOSS_MAKING)]))
    assert list(remedy.scenario) == [Lever.COSTS]
    assert 80 < remedy.price < 80.8


def test_new_equity_goes_twice_as_far_when_it_repays_loans():
    # Only cash and equity can pass: x + r ≥ 600, and 5 + x − r ≥ 0.2 × 160.
    books = books_of([filing(base=LOSS_MAKING, roe=-1, free_cash_flow_to_assets=-1)])
    remedy = way_out(books)
    assert 313.5 <= remedy.price < 317
    assert remedy.scenario[Lever.REPAY] == pytest.approx(286.5, rel=0.02)


def test_a_near_miss_at_a_large_company_is_priced_as_closely():
    large = {item: amount * 100_000 for item, amount in LOSS_MAKING.items()}
    remedy = way_out(books_of([filing(base=large, cash=5_000_000 - 100, roe=1)]))
    assert 100 <= remedy.price <= 101


def test_no_way_out_is_offered_where_there_is_none():
    fixed = dict.fromkeys(["roe", "free_cash_flow_to_assets", "cash_ratio"], -1)
    assert way_out(books_of([filing(base=LOSS_MAKING, **fixed)])) is None


def test_no_random_plan_is_cheaper_for_real_companies(real_data):
    statements = read((real_data / "rosstat-2013.csv").read_bytes()).statements.in_order()
    flagged = np.flatnonzero(
        Histories(statements, Methodology()).crisis["crisis_status"] == "pre_crisis"
    )
    random, solved = np.random.default_rng(5), 0
    for row in random.choice(flagged, 20, replace=False):
        books = Books(Histories(statements.take(np.array([row])), Methodology()), 0)
        if (remedy := way_out(books)) is None:
            continue
        budget = 0.97 * (remedy.price + 0.1 * remedy.scenario.get(Lever.REPAY, 0))
        costs, equity, refinance, stock, repaid = budget * random.dirichlet([0.4] * 5, 5000).T
        plans = as_scenarios(*[{}] * len(costs)) | {
            Lever.COSTS: -np.minimum(costs / (books.base_of(Lever.COSTS) or 1), 0.2),
            Lever.EQUITY: equity,
            Lever.REFINANCE: np.minimum(refinance, books.short_debt),
            Lever.INVENTORY: np.minimum(stock, books.inventories / 2),
        }
        spare = np.minimum(
            books.post(plans).cash_left - books.cash / 2, books.short_debt + books.long_debt
        )
        passes, known = books.outcomes(plans | {Lever.REPAY: np.minimum(10 * repaid, spare)})
        assert (2 * passes.sum(axis=0) <= known.sum(axis=0)).all()
        solved += 1
    assert solved >= 15
