"""What earlier releases stored still opens."""

import json
from importlib.metadata import version
from zipfile import ZipFile

import pytest

from tests.operations import release
from tests.support.migrated import migrated
from tests.support.servers import Server

FOLDERS = sorted(release.RELEASES.iterdir())


def test_this_release_has_left_its_installation():
    assert version("lakmus") in [folder.name for folder in FOLDERS]


def test_a_migration_is_not_undone_at_the_cost_of_results(tmp_path):
    with ZipFile(FOLDERS[0] / "home.zip") as archive:
        archive.extractall(tmp_path / "home")
    server = Server(tmp_path, DATABASE_URL="")
    server.run("manage", "migrate")
    refused = server.run("manage", "migrate", "ratings", "0006", check=False)
    assert "would lose the results among peers" in refused.stderr
    server.run("manage", "migrate", "--check")


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
@pytest.mark.parametrize("source", ["database", pytest.param("backup", marks=pytest.mark.stateful)])
def test_it_migrates_and_opens_whole(tmp_path, folder, source):
    home = tmp_path / "home"
    with ZipFile(folder / "home.zip") as archive:
        seen = json.loads(archive.read("seen.json"))
        if source == "database":
            archive.extractall(home)
    embedded = {"DATABASE_URL": ""} if source == "database" else {}
    server = Server(
        tmp_path, LAKMUS_HOME=str(home), LAKMUS_SECRET_KEY=release.SECRET_KEY, **embedded
    )
    if source == "backup":
        # As after a first start, so that later migrations have to be undone.
        migrated(server).run("restore", folder / "backup.zip")

    lists = release.call(
        release.open_whole, server.environment | {"PAGES": json.dumps(seen["pages"])}
    )
    for path, rows in seen["lists"].items():
        assert rows
        assert [{name: new[name] for name in rows[0]} for new in lists[path]] == rows, path
