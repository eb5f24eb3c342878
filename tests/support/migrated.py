"""Empty databases that are migrated once in a run, for installations to copy."""

import fcntl
import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

from tests.support.places import new_database
from tests.support.servers import Server


def migrated(server):
    """Give a new installation a migrated database, and return it. Migrating takes seconds."""
    if url := server.environment.get("DATABASE_URL"):
        server.environment["DATABASE_URL"] = new_database(url, _postgresql_template(url))
    else:
        home = server.folder / server.environment["LAKMUS_HOME"]
        home.mkdir(mode=0o700)
        shutil.copy(_sqlite_template(), home)
    return server


def _sqlite_template():
    with _run_folder() as folder:
        template = folder / "template/lakmus.sqlite3"
        if not template.exists():
            Server(folder, LAKMUS_HOME="draft", DATABASE_URL="").run("manage", "migrate")
            (folder / "draft").rename(template.parent)
    return template


def _postgresql_template(url):
    with _run_folder() as folder, psycopg.connect(url, autocommit=True) as connection:
        name = folder.name.replace("-", "_")
        if not connection.execute("SELECT FROM pg_database WHERE datname = %s", [name]).rowcount:
            draft = new_database(url)
            Server(folder, DATABASE_URL=draft).run("manage", "migrate")
            connection.execute(f"ALTER DATABASE {urlsplit(draft).path[1:]} RENAME TO {name}")
    return name


@contextmanager
def _run_folder():
    """Lock and yield the folder that all the processes of this run share."""
    folder = Path(os.environ["LAKMUS_TEST_RUN_FOLDER"])
    with (folder / "templates.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield folder
