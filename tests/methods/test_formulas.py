import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diagnostics.methods.indicators.bases import Trailing
from diagnostics.methods.indicators.built_in import INDICATORS
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.indicators.formula_parser import parse_formula
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from tests.support.builders import filing, rate, read


@pytest.fixture(scope="module")
def basis():
    return Trailing(read([filing(period="2023", payables=240), filing()]).statements)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("cash + receivables * 2", 520),
        ("(cash + receivables) / avg(payables)", 1.6),
        ("revenue - cost_of_sales - 50", 400),
        ("equity - (cash - 20)", 500),
        ("revenue / 2 / 3", 300),
        ("-Cash × 0,5 − -line_1230", 140),
        ("100 * roa", 22),
        ("cash / (equity - equity)", float("inf")),
    ],
)
def test_values(basis, text, value):
    assert parse_formula(text, INDICATORS).evaluate(basis)[-1] == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("cash + recievables", "recievables", "Is it “receivables”?"),
        ("cash + ", "", "is expected"),
        ("cash equity", "equity", "One of"),
        ("2 * (cash + 1", "(", "not closed"),
        ("cash)", ")", "closes nothing"),
        ("cash ** 2", "*", "is expected"),
        ("2110 / cash", "2110", "line_2110"),
        ("cash / 1,000", "1,000", "Use a point"),
        ("avg(revenue)", "avg", "balance sheet"),
        ("__import__('os')", "__import__", "not known"),
        ("cash.real", "cash.real", "not known"),
        ("(" * 20 + "1" + ")" * 20, "(", "Nest at most"),
        ("1+" * 151 + "1", "1+1", "at most 300"),
    ],
)
def test_a_mistake_is_shown_where_it_is(text, place, message):
    with pytest.raises(MistakeError, match=message) as raised:
        parse_formula(text, INDICATORS)
    assert text[slice(*raised.value.span)] == place


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*"()+-*/ .,0'", "cash", "avg", "roe", "9", "revenue"]), max_size=12)
)
def test_any_text_gives_a_value_or_a_mistake(basis, pieces):
    text = "".join(pieces)
    try:
        assert len(parse_formula(text, INDICATORS).evaluate(basis)) == 2
    except MistakeError as mistake:
        assert 0 <= mistake.span[0] <= len(text)


def test_a_formula_may_use_an_imported_indicator():
    own = (
        OwnIndicator("per_tonne", "Per tonne", "net_profit / tonnes"),
        OwnIndicator("tonnes", "Tonnes"),
    )
    results = rate(
        [filing(tonnes=11), filing("B", tonnes="")], methodology=Methodology(indicators=own)
    )
    assert results["per_tonne"].fillna(0).tolist() == [20, 0]
