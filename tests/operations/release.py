"""The installation that each release leaves in tests/data/releases, for later ones to open.

`python -m tests.operations.release` writes this version's, once.
Its companies and people are invented. The functions run in a process of their own, on whatever
installation its variables name.
"""

import json
import os
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_LZMA, ZipFile

ROOT = Path(__file__).parents[2]
RELEASES = ROOT / "tests/data/releases"
SECRET_KEY = "invented-for-the-tests"
_LISTS = ("companies/", "rankings/", "alerts/", "imports/")


def call(function, environment):
    """What a function of this module gives, in that installation."""
    command = [sys.executable, "-m", "tests.operations.release", function.__name__]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def populate():
    """Gives the pages to open, and what the API said."""
    from tests.operations.holdings import fill
    from tests.support.routes import PAGES, address
    from tests.support.world import World

    World("rival").upload((ROOT / "tests/data/clean.csv").read_bytes())
    world = World("acme")
    things = fill(world)
    pages = [
        address(n, kinds, things) for n, (_role, verb, *kinds) in PAGES.items() if verb == "get"
    ]
    return {"pages": pages, "lists": {path: world.listed(path) for path in _LISTS}}


def contents():
    from tests.operations.holdings import all_files, all_rows

    rows = {label: [repr(row) for row in rows] for label, rows in all_rows().items()}
    return {"rows": rows, "files": {name: data.hex() for name, data in all_files().items()}}


def open_whole():
    """Read every row and file, open the pages, and go on working. Gives what the API said."""
    from django.db import connection

    from companies.accounts.models import User
    from companies.organisations.models import Organisation
    from tests.operations.holdings import all_rows
    from tests.support.builders import varied
    from tests.support.world import World

    connection.check_constraints()
    assert all_rows()
    world = World.__new__(World)
    world.organisation = Organisation.objects.get(slug="acme")
    world.users = {"owner": User.objects.get(email="owner@acme.example")}
    lists = {path: world.listed(path) for path in _LISTS}
    for page in json.loads(os.environ["PAGES"]):
        assert world.client().get(page, follow=True).status_code == 200, page
    report = world.report(world.upload(varied(6, seed=1)))
    assert (report["status"], report["counts"]["changed"]) == ("done", 5), report
    return lists


def _write_release():
    folder = RELEASES / version("lakmus")
    folder.mkdir()
    with tempfile.TemporaryDirectory() as home:
        environment = {"LAKMUS_HOME": home, "LAKMUS_SECRET_KEY": SECRET_KEY}
        seen = call(populate, environment)
        backup = [sys.executable, "-m", "config.cli", "backup", folder / "backup.zip"]
        subprocess.run(backup, cwd=ROOT, env=environment, check=True)
        with ZipFile(folder / "home.zip", "w", ZIP_LZMA) as archive:
            for path in (*Path(home).glob("lakmus.sqlite3*"), *Path(home).glob("uploads/*/*")):
                archive.write(path, path.relative_to(home))
            archive.writestr("seen.json", json.dumps(seen))


if __name__ == "__main__":
    if len(sys.argv) == 1:
        _write_release()
    else:
        from django.test.utils import setup_test_environment

        from config.cli.database import prepare_database

        prepare_database()
        setup_test_environment()
        print(json.dumps(globals()[sys.argv[1]]()))
