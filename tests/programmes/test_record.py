import json
from hashlib import sha256
from math import inf, nan

from pandas.testing import assert_frame_equal

from diagnostics.methods.programmes.record import Record, verify
from tests.programmes.deciding import override, review
from tests.support.paths import DATA

VALUES = {"x": [0.1 + 0.2, inf, -inf, nan, 1e-300], "y": [5, 4, 3, 2, 1]}


def sealed(content):
    return content, sha256(content).hexdigest()


def test_a_record_is_plain_json_and_loses_nothing():
    record = review(VALUES, overrides=[override("C", True)]).record
    document = json.loads(record.dump(), parse_constant=lambda name: 1 / 0)
    assert document["format_version"] == 1
    assert document["candidates"]["values"]["x"]["cells"] == [
        0.1 + 0.2,
        "inf",
        "-inf",
        None,
        1e-300,
    ]
    loaded = Record.load(record.dump())
    assert (loaded.terms, loaded.overrides) == (record.terms, record.overrides)
    assert_frame_equal(loaded.candidates.values, record.candidates.values, check_exact=True)
    assert_frame_equal(loaded.decision.standings, record.decision.standings, check_exact=True)
    assert verify(record.dump(), record.digest).is_reproduced


def test_a_changed_byte_breaks_the_digest():
    record = review(VALUES).record
    found = verify(record.dump().replace(b'"Test"', b'"Tost"'), record.digest)
    assert (found.is_intact, found.is_reproduced) == (False, False)


def test_a_result_that_its_inputs_do_not_give_is_found_even_under_a_new_digest():
    document = json.loads(review(VALUES).record.dump())
    document["decision"]["standings"]["outcome"]["cells"][4] = "selected"
    found = verify(*sealed(json.dumps(document).encode()))
    assert (found.is_intact, found.is_reproduced, found.differing) == (True, False, ["E"])


def test_a_record_of_format_1_is_still_reproduced():
    """Never regenerate this file: programmes that users have frozen are just like it."""
    assert verify(*sealed((DATA / "programme-format-1.json").read_bytes())).is_reproduced
