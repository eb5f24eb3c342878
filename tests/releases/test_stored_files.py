"""What a release stored is evidence, so it is never written again."""

from hashlib import sha256

from tests.operations.release import RELEASES

DIGESTS = {
    "0.1.0/backup.zip": "480ffdeb533abbdb9738e0c573cfb0d2acb95511dca64e7d10a4fcb6e1fb7d55",
    "0.1.0/home.zip": "1bce6b1c38b622c1a961585574626a017c76890a5e2ee5a90197c1eeb9aea4ed",
}


def test_a_released_installation_is_as_it_was_left():
    found = {name: sha256((RELEASES / name).read_bytes()).hexdigest() for name in DIGESTS}
    assert found == DIGESTS
