"""Whatever the form offers for a rule can be decided on."""

import pytest

from diagnostics.methods.programmes.subjects import STATUSES, subjects_of
from tests.programmes.conftest import Api
from tests.support.builders import filing, varied


@pytest.fixture
def rated(world):
    world.upload([*varied(14), filing("Alone", industry="10.51")])
    return {row["company"]: row for row in world.listed("rankings/")}


@pytest.mark.parametrize("key", ["risk_class", "value_added_verdict", "risk_grade"])
def test_a_rule_on_a_status_admits_those_who_have_it(world, rated, key):
    wanted = rated["C00"][key]
    rule = {"indicator": key, "comparison": "in", "value": [str(wanted)]}
    admitted = set(Api(world, eligibility=[rule]).rows())
    assert admitted == {company for company, row in rated.items() if row[key] == wanted}
    assert admitted < set(rated)


def test_every_status_and_measure_is_gathered(world, rated):
    for key, subject in subjects_of(world.methodology()).items():
        if subject.line:
            continue
        rule = {"comparison": ">=", "value": 0}
        if key in STATUSES:
            rule = {"comparison": "in", "value": list(subject.choices)}
        programme = Api(world, name=key, eligibility=[{"indicator": key} | rule])
        assert {*programme.rows(), *programme.rows("excluded/")} == set(rated), key
