"""The methods' descriptions agree with what they compute, and each has its section."""

from dataclasses import fields

from diagnostics.methods.methodology import Methodology
from diagnostics.methods.registry import METHODS
from diagnostics.methods.results import REASONS, RESULTS
from diagnostics.sections.registry import SECTIONS
from tests.support.builders import filing, rate, varied


def test_a_method_goes_by_the_name_of_its_field():
    named = {f.name: f.metadata["method"].key for f in fields(Methodology) if f.metadata}
    assert list(named) == list(named.values())


def test_each_method_has_one_section_and_one_place_on_the_page():
    assert sorted(s.method.key for s in SECTIONS) == sorted(m.key for m in METHODS)
    assert all(bool(section.tab) != bool(section.part) for section in SECTIONS)


def test_no_two_methods_share_a_result():
    assert len(RESULTS) == sum(len(method.results) for method in METHODS)


def test_every_declared_result_is_computed_and_every_reason_has_words():
    results = rate([*varied(6), filing("A", base={"total_assets": 100}, industry="")])
    assert set(RESULTS) <= set(results)
    worded = {measure.reason for method in METHODS for measure in method.measures}
    given = {code for name in worded for code in results[name]} - {""}
    assert len(given) > 4
    assert given <= set(REASONS)
