"""What the settings do, and which files are refused."""

import json
from dataclasses import replace

import pytest

from diagnostics.methods.crisis.checks import Check
from diagnostics.methods.methodology import BenchmarkUse, Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.peers.groups import Grouping, PickedGroup
from diagnostics.methods.settings.benchmarks import PRESETS
from diagnostics.methods.settings.documents import (
    dump,
    load_benchmark,
    load_methodology,
    to_document,
)
from diagnostics.methods.settings.numbers import with_section
from tests.methods.test_peer_rating import group
from tests.support.builders import filing, rate, varied

REFINERIES = Methodology(benchmarks=(BenchmarkUse("*", PRESETS["refineries"]),))


def test_a_check_of_which_less_is_better():
    checks = (Check("debt_ratio", 0.4, passes_at_threshold=True, lower_is_better=True),)
    methodology = with_section(Methodology(), "crisis", checks=checks, min_assessed=1)
    results = rate([filing(), filing("B", long_term_liabilities=121)], methodology=methodology)
    assert results["crisis_status"].tolist() == ["normal", "pre_crisis"]


def test_a_block_indicator_of_which_less_is_better():
    blocks = Methodology().peers.blocks | {"solvency": ("debt_to_equity",)}
    methodology = with_section(Methodology(), "peers", blocks=blocks)
    results = rate(group(debt_to_equity=[0, 1, 2, 4, "inf"]), methodology=methodology)
    assert results["distance"].tolist() == pytest.approx([0, 0.25, 0.5, 1, 1])


def test_an_excluded_company_is_rated_but_moves_nobodys_rating():
    rows = varied(30)
    excluded = rate(rows, methodology=Methodology(excluded=("C29",)))
    assert excluded["distance_rating"].notna().all()
    assert excluded["distance_rating"][:29].tolist() == pytest.approx(
        rate(rows[:29])["distance_rating"].tolist()
    )


@pytest.mark.parametrize(
    ("grouping", "groups"),
    [
        (Grouping(3), ["2-24.1", "2-24.1", "2-24"]),
        (Grouping(4), ["2-24.10", "2-24.12", "2-24"]),
        (Grouping(6), ["2-24.10.1", "2-24.12", "2-24"]),
        (Grouping(2, (PickedGroup("Ours", ("A", "C")),)), ["picked-Ours", "2-24", "picked-Ours"]),
    ],
)
def test_groupings(grouping, groups):
    rows = [
        filing(name, industry=code)
        for name, code in zip("ABC", ("24.10.1", "24.12", "24"), strict=True)
    ]
    assert rate(rows, methodology=Methodology(grouping=grouping))["group"].tolist() == groups


def test_the_refinery_preset_by_hand():
    row = rate([filing(output_per_tonne=5000, intensity_index=6)], methodology=REFINERIES).iloc[0]
    overall = 2.77 - 0.18 - 0.14 - 0.1 - 0.12 - 0.0054 - 0.0225 - 0.1 - 0.024 - 0.0315
    assert row["distance_rating"] == pytest.approx(overall / 3)
    assert row["solvency_rating"] == pytest.approx((1.7032 - 0.330312 - 0.1942 - 0.186875) / 3**0.5)
    assert row["activity_rating"] == pytest.approx((1.67 - 0.01644 - 0.01593 - 0.0288) / 3**0.5)
    assert row["efficiency_rating"] == pytest.approx((1.601 - 0.245 - 0.20802 - 0.06615) / 3**0.5)
    assert (row["risk_class"], row["peer_reason"]) == (4, "benchmark")


def test_a_preset_needs_every_input_of_a_block():
    row = rate([filing()], methodology=REFINERIES).iloc[0]
    assert row[["distance_rating", "efficiency_rating"]].isna().all()
    assert (row["solvency_class"], row["peer_reason"]) == (3, "too_few_indicators")


def test_a_group_with_enough_peers_does_not_borrow():
    assert set(rate(varied(5), methodology=REFINERIES)["benchmark"]) == {""}


def test_documents_come_back_whole():
    changed = replace(REFINERIES, version=7, excluded=("007",), grouping=Grouping(4))
    assert load_methodology(dump(changed)) == changed
    assert all(load_benchmark(dump(preset)) == preset for preset in PRESETS.values())


def document(**settings):
    return json.dumps({"format_version": 1, "methodology": settings}).encode()


def test_what_a_file_leaves_out_keeps_its_default():
    loaded = load_methodology(document(peers={"collinearity_limit": 0.9}))
    assert loaded == with_section(Methodology(), "peers", collinearity_limit=0.9)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"{,}", "line 1 and column 2"),
        (b"\xff\xfe\xfd", "not a Lakmus methodology"),
        (b"[" * 100_000, "not a Lakmus methodology"),
        (dump(PRESETS["refineries"]), "not a Lakmus methodology"),
        (document().replace(b"1", b"2"), "format version 2"),
        (document(peers={"colinearity_limit": 0.9}), "methodology.peers.colinearity_limit"),
        (document(peers={"collinearity_limit": "high"}), "collinearity_limit"),
        (document(peers={"collinearity_limit": 7}), "from 0.1 to 1"),
        (document(peers={"collinearity_limit": float("nan")}), "NaN"),
        (document(peers={"blocks": {"solvency": ["roe"]}}), "three blocks"),
        (document(crisis={"checks": [{"indicator": "luck", "threshold": 1}]}), "“luck”"),
        (document(crisis={"checks": []}), "from 4 checks"),
        (document(value_added={"terms": ["debt_ratio"]}), "Less of"),
        (document(value_added={"terms": ["roe"], "preset": "steel-works"}), "no norm for “roe”"),
        (document(working_capital={"moderate_volume_up_to": 0.3}), "must rise"),
        (
            document(dynamics={"chains": [["roe", "roa", "1"], ["1", "roe"]]}),
            "circle: roe > roa > 1 > roe",
        ),
        (document(indicators=[{"key": "revenue", "title": "x"}]), "already means"),
        (document(excluded=["a\ud800"]), "not a Lakmus methodology"),
        (document(excluded=["a\0"]), "not a Lakmus methodology"),
        (document(indicators=[{"key": "methodology_version", "title": "x"}]), "already means"),
        (document(indicators=[{"key": "known_risk_score", "title": "x"}]), "already means"),
        (document(indicators=[{"key": "risk_class", "title": "x"}]), "already means"),
        (
            document(indicators=[{"key": "loop", "title": "x", "formula": "loop + 1"}]),
            "“loop” is not known",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_methodology_file_names_its_fault(content, cause):
    with pytest.raises(MistakeError, match=cause):
        load_methodology(content)


@pytest.mark.parametrize("kept", [0, 8])
def test_a_benchmark_with_missing_coefficients_is_refused(kept):
    broken = to_document(PRESETS["refineries"])
    del broken["benchmark"]["parameters"]["peers"]["blocks"]["overall"]["coefficients"][kept:]
    with pytest.raises(MistakeError, match="do not fit together"):
        load_benchmark(json.dumps(broken).encode())
