"""A program written against a release keeps working."""

import json

import pytest

from tests.releases import interface
from tests.releases.python_names import accepts, what_broke

RECORDS = [json.loads(path.read_text()) for path in sorted(interface.INTERFACES.iterdir())]


def lost(part, offered):
    promised = {line for record in RECORDS for line in record[part]}
    assert promised
    return sorted(promised - set(offered))


@pytest.mark.parametrize("part", interface.OF_THE_CODE)
def test_what_was_offered_still_is(part):
    assert lost(part, interface.OF_THE_CODE[part]()) == []


def test_the_commands_columns_keep_their_order():
    now = list(interface.columns())
    for record in RECORDS:
        assert [line for line in now if line in record["columns"]] == record["columns"]


def test_tables_and_documents_keep_their_names_and_keys(world):
    pages = interface.stock(world)
    for part, list_them in interface.OF_AN_ORGANISATION.items():
        assert lost(part, list_them(world, pages)) == []


def test_python_names_keep_their_paths_and_parameters():
    lines = {line for record in RECORDS for line in record["python"]}
    assert {line: cause for line in lines if (cause := what_broke(line))} == {}


@pytest.mark.parametrize(
    "line",
    [
        "companies.readers.nothing",
        "companies.statements.periods:nothing",
        "companies.statements.frames:Statements.nothing",
        "companies.statements.periods:period_code(period, more)",
    ],
)
def test_a_lost_name_or_parameter_is_noticed(line):
    assert what_broke(line)


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        (["a", "b=", ":c"], True),
        (["a=", "b=", "d=", ":c=", ":e="], True),
        (["a", "b", ":c"], False),
        (["b=", "a=", ":c"], False),
        (["x", "b=", ":c"], False),
        (["a", "b="], False),
        (["a", "b=", ":c", ":d"], False),
    ],
)
def test_parameters_may_only_gain_defaults_and_optional_ones(now, fits):
    assert accepts(now, ["a", "b=", ":c"]) is fits
