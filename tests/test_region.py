"""The benchmarks' invented region."""

from benchmarks.region import as_csv, region
from companies.statements.identities import has_mismatch
from tests.support.builders import read


def test_it_is_read_whole_and_nearly_all_of_it_adds_up():
    reading = read(as_csv(region(1000)))
    assert reading.statements.amounts.shape[0] == 4000
    assert [notice.code for notice in reading.notices] == ["assumed_unit"]
    assert 0.005 < has_mismatch(reading.statements).mean() < 0.015


def test_a_seed_gives_one_table_of_a_hundred_lines():
    assert region(50).shape == (200, 4 + 100)
    assert region(50).equals(region(50))
    assert not region(50).equals(region(50, seed=2))
