from itertools import permutations

from tests.support.builders import codes, filing, read

BIG, SMALL = (filing(base={"total_assets": assets}) for assets in (900, 700))


def test_an_exact_copy_is_ignored():
    reading = read([BIG, BIG])
    assert len(reading.statements) == 1
    assert codes(reading) == ["exact_copy"]


def test_a_conflict_keeps_the_larger_assets_and_names_both_rows():
    reading = read([SMALL, BIG])
    assert reading.statements.line("1600").tolist() == [900]
    (conflict,) = [notice for notice in reading.notices if notice.code == "conflict"]
    assert conflict.place.row == 2
    assert "row 3" in conflict.message()


def test_the_order_of_rows_does_not_settle_a_tie():
    rivals = [BIG | {"cash": cash} for cash in (1, 2, 3)]
    kept = {read(list(order)).statements.line("1250")[0] for order in permutations(rivals)}
    assert len(kept) == 1
