import os
import shutil

import pytest


def program(*names):
    """The path of a program that a test needs. Without it the test skips, except in CI."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found
