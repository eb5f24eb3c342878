import json
import stat
from zipfile import ZipFile

import pytest
from django.apps import apps

from tests.operations import release
from tests.support.migrated import migrated
from tests.support.servers import Server


def installation(folder, **environment):
    folder.mkdir(exist_ok=True)
    return Server(folder, LAKMUS_HOME=str(folder / "home"), **environment)


def contents(server):
    return release.call(release.contents, server.environment)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    server = migrated(installation(tmp_path_factory.mktemp("original"), DATABASE_URL=""))
    release.call(release.populate, server.environment)
    server.join("gone")
    server.run("delete-org", "gone", "--confirm", "gone")
    server.run("backup", "backup.zip")
    server.backup, server.contents = server.folder / "backup.zip", contents(server)
    return server


def manifest_of(path):
    with ZipFile(path) as archive:
        return json.loads(archive.read("manifest.json"))


def altered(original, path, name, change):
    """A copy of the backup that is a sound zip. A member that `change` makes None is left out."""
    with ZipFile(original.backup) as source, ZipFile(path, "w") as copy:
        for member in source.namelist():
            data = change(source.read(member)) if member.startswith(name) else source.read(member)
            if data is not None:
                copy.writestr(member, data)
    return path


def with_manifest(**changes):
    return lambda data: json.dumps(json.loads(data) | changes)


def test_no_model_is_missed_and_only_its_owner_can_read_it(original):
    manifest = manifest_of(original.backup)
    installed = {model._meta.label_lower for model in apps.get_models(include_auto_created=True)}
    assert (manifest["format_version"], set(manifest["tables"])) == (1, installed)
    assert stat.S_IMODE(original.backup.stat().st_mode) == 0o600


def test_from_sqlite_to_postgresql_and_back_nothing_changes(original, tmp_path, postgres):
    assert any("inf" in row for row in original.contents["rows"]["ratings.rating"])
    moved = installation(tmp_path / "moved", DATABASE_URL=postgres.url)
    assert "another secret key" not in moved.run("restore", original.backup).stderr
    assert contents(moved) == original.contents
    moved.run("backup", tmp_path / "again.zip")
    back = installation(tmp_path / "back", DATABASE_URL="")
    back.run("restore", tmp_path / "again.zip")
    assert contents(back) == original.contents

    for server in (moved, back):
        server.join("fourth")
        assert contents(server)["rows"]["organisations.organisation"][-1].startswith("{'id': 4,")
        key = "home/secret-key"
        assert (server.folder / key).read_text() == (original.folder / key).read_text()


def test_nothing_is_overwritten(original):
    for arguments, cause in [
        (("restore", original.backup), "This installation has data."),
        (("backup", original.backup), "exists"),
        (("backup", "nowhere/backup.zip"), "There is no folder"),
        (("export-org", "acme", original.backup), "exists"),
        (("delete-org", "acme"), "Nothing was deleted."),
        (("delete-org", "acme", "--confirm", "rival"), "Nothing was deleted."),
    ]:
        refused = original.run(*arguments, check=False)
        assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
        assert cause in refused.stderr
    assert contents(original) == original.contents


@pytest.mark.stateful
def test_a_damaged_or_foreign_archive_changes_nothing(original, tmp_path):
    whole, server = original.backup.read_bytes(), migrated(installation(tmp_path))
    middle = len(whole) // 2
    (tmp_path / "cut").write_bytes(whole[:middle])
    (tmp_path / "flipped").write_bytes(whole[:middle] + bytes(200) + whole[middle + 200 :])
    original.run("export-org", "acme", tmp_path / "export")
    last_file = f"files/{manifest_of(original.backup)['files'][-1]}"
    changes = [
        ("tables/ratings.rating", lambda data: data.partition(b"\n")[2], "is damaged"),
        ("tables/filings.company.", lambda data: data.replace(b"[1,", b"[99,"), "refuses"),
        (last_file, lambda data: None, "is damaged"),
        ("manifest", with_manifest(files=["../outside"]), "is damaged"),
        ("manifest", with_manifest(format_version=2), "later release"),
        ("manifest", with_manifest(migrations=[["jobs", "9999_later"]]), "later release"),
    ]
    cases = {"cut": "is damaged", "flipped": "is damaged", "export": "not made by", "no": "No such"}
    for number, (name, change, cause) in enumerate(changes):
        cases[altered(original, tmp_path / str(number), name, change)] = cause

    before = contents(server)
    for path, cause in cases.items():
        refused = server.run("restore", path, check=False)
        assert (refused.returncode, refused.stderr.count("\n")) == (1, 1), refused.stderr
        assert cause in refused.stderr
    assert contents(server) == before
    server.run("restore", original.backup)
    assert contents(server) == original.contents


@pytest.mark.stateful
def test_a_backup_of_an_older_schema_is_migrated_as_it_is_restored(original, tmp_path):
    older, newer = (migrated(installation(tmp_path / name)) for name in ("older", "newer"))
    older.run("restore", original.backup)
    older.run("manage", "migrate", "safekeeping", "zero")
    older.run("manage", "migrate", "jobs", "0001")
    older.run("backup", tmp_path / "older.zip")
    assert "silences" not in manifest_of(tmp_path / "older.zip")["tables"]["jobs.job"]["columns"]

    newer.run("restore", tmp_path / "older.zip")
    rows = contents(newer)["rows"]
    assert rows["ratings.rating"] == original.contents["rows"]["ratings.rating"]
    assert all("'silences': 0" in row for row in rows["jobs.job"])


def test_a_lost_file_and_another_secret_key_are_reported(original, tmp_path):
    server = installation(tmp_path, LAKMUS_SECRET_KEY="another")
    assert "nothing to back up" in server.run("backup", "backup.zip", check=False).stderr
    assert "another secret key" in server.run("restore", original.backup).stderr
    lost = next(iter(original.contents["files"]))
    (tmp_path / "home/uploads" / lost).unlink()
    assert f"{lost} had been lost" in server.run("backup", "backup.zip").stderr
    with ZipFile(tmp_path / "backup.zip") as archive:
        assert "secret-key" not in archive.namelist()
