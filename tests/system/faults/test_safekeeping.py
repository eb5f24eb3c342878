"""Backing up and deleting while workers write."""

import os
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest

from tests.system.faults.sites import CORRECTED, FIRST, Site

pytestmark = pytest.mark.stateful


def test_a_backup_is_of_one_moment_and_its_unfinished_work_ends_once_restored(
    site, clean, tmp_path
):
    tenant, trap = site.tenant(), site.trap("group", "hold")
    upload = tenant.send(FIRST)
    trap.caught()
    # The backup stops at this file, after it has begun reading and before any table is copied.
    stored = max((site.folder / "home/uploads").glob("*/*"), key=os.path.getmtime)
    stored.unlink()
    os.mkfifo(stored)
    with ThreadPoolExecutor() as pool:
        backup = pool.submit(site.run, "backup", tmp_path / "backup.zip")
        with stored.open("wb") as pipe:
            trap.release()
            assert tenant.finish(tenant.send(CORRECTED))["status"] == "done"
            pipe.write(FIRST)
        backup.result()

    tenant.site = Site(tmp_path)
    tenant.site.run("restore", "backup.zip")
    with tenant.site:
        assert tenant.finish(upload)["status"] == "done"
        assert len(tenant.listed("imports")) == 1
        assert tenant.outcome() == clean[FIRST]


def test_an_organisation_deleted_in_mid_rating_stays_deleted(site, clean):
    kept, doomed = site.tenant(), site.tenant()
    folders = set((site.folder / "home/uploads").glob("*"))
    trap = site.trap("group", "hold")
    doomed.send(FIRST)
    trap.caught(2)
    site.run("delete-org", doomed.slug, "--confirm", doomed.slug)
    trap.release()
    assert set((site.folder / "home/uploads").glob("*")) == folders
    assert kept.finish(kept.send(FIRST))["status"] == "done"
    assert kept.outcome() == clean[FIRST]
    with pytest.raises(HTTPError, match="401"):
        doomed.listed("jobs")
