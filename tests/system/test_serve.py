import os
import signal
from pathlib import Path

import pytest

from tests.support.migrated import migrated
from tests.support.paths import DATA
from tests.support.servers import Server, wait_for

needs_proc = pytest.mark.skipif(not Path("/proc/self").exists(), reason="finds processes in /proc")


def children(server):
    """The command line of each process that the server started, by its id."""
    pid = server.process.pid
    pids = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return {int(child): Path(f"/proc/{child}/cmdline").read_text().split("\0") for child in pids}


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@needs_proc
@pytest.mark.stateful
def test_from_nothing_to_alerts_through_a_worker_that_dies_and_back_to_nothing(tmp_path):
    with Server(tmp_path) as server:
        assert b"ok" in server.get("/healthz")
        link = server.run("create-org", "acme", "--owner", "owner@acme.example").stdout.strip()
        assert link.startswith(server.address)
        assert b'type="password"' in server.get(link.removeprefix(server.address))
        (key,) = server.run("create-key", "acme").stdout.splitlines()

        (worker,) = (pid for pid, line in children(server).items() if "worker" in line)
        os.kill(worker, signal.SIGKILL)
        import_id = server.send("acme", key, (DATA / "clean.csv").read_bytes())
        assert server.finish("acme", key, import_id)["status"] == "done"
        assert [a["kind"] for a in server.api("acme", key, "alerts/")["results"]] == [
            "crisis",
            "negative_equity",
            "risk_rise",
            "pre_crisis",
        ]

        busy = server.run("serve", "--port", server.address.rpartition(":")[2], check=False)
        assert (busy.returncode, busy.stderr.count("\n")) == (1, 1)
        started = children(server)
    assert len(started) == 3
    assert server.process.returncode == 0
    assert not any(map(is_alive, started))


@needs_proc
def test_killing_the_command_leaves_no_orphans(tmp_path):
    with migrated(Server(tmp_path)) as server:
        started = children(server)
        server.process.kill()
        assert wait_for(lambda: not any(map(is_alive, started)), 30)


@pytest.mark.stateful
def test_mistakes_in_tenant_commands_are_named(tmp_path):
    server = migrated(Server(tmp_path))
    server.run("create-org", "acme", "--owner", "owner@acme.example")
    for arguments, cause in [
        (("create-org", "acme", "--owner", "other@acme.example"), "already exists"),
        (("create-org", "Not a slug", "--owner", "owner@acme.example"), "A slug is"),
        (("create-org", "other", "--owner", "nobody"), "not an e-mail address"),
        (("create-key", "other"), "no organisation"),
    ]:
        failed = server.run(*arguments, check=False)
        assert (failed.returncode, failed.stdout) == (1, "")
        assert cause in failed.stderr
