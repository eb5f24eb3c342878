"""Every operation of the served schema, called by schemathesis on a real server."""

import json
import os
import subprocess
from pathlib import Path

import pytest
import requests

from tests.support.migrated import migrated
from tests.support.paths import ROOT
from tests.support.servers import LAKMUS, Server
from tests.support.world import PASSWORD
from tests.system.fuzzing.stock import Stock

HERE = Path(__file__).parent
BRIEFLY = "--phases coverage,fuzzing --max-examples 3"


def sign_in(server):
    """The headers of a new organisation's owner."""
    link = server.run("create-org", "acme", "--owner", "owner@acme.example").stdout.strip()
    session, link = requests.Session(), server.address + link[link.index("/", 8) :]
    session.trust_env = False
    form = {"csrfmiddlewaretoken": session.get(link).cookies["csrftoken"]}
    session.post(link, form | {"new_password1": PASSWORD, "new_password2": PASSWORD})
    cookies = "; ".join(f"{name}={session.cookies[name]}" for name in ("sessionid", "csrftoken"))
    return {"Cookie": cookies, "X-CSRFToken": session.cookies["csrftoken"]}


def operations(server):
    """Each one's name, and whether a key may call it."""
    paths = json.loads(server.get("/api/v1/schema/?format=json"))["paths"]
    return {
        f"{method.upper()} {path}": {"apiKey": []} in operation["security"]
        for path, methods in paths.items()
        for method, operation in methods.items()
    }


def fuzz(server, names, headers, site):
    """Whether these operations pass, when they are called with these headers."""
    command = [LAKMUS.with_name("schemathesis"), "--config-file", HERE / "schemathesis.toml", "run"]
    command += [f"{server.address}/api/v1/schema/", *(f"--include-name={name}" for name in names)]
    command += [f"--header={name}: {value}" for name, value in headers.items()]
    command += os.environ.get("LAKMUS_FUZZ", BRIEFLY).split()
    environment = {
        "SCHEMATHESIS_HOOKS": "tests.system.fuzzing.hooks",
        "LAKMUS_FUZZED_SITE": json.dumps(site),
        "PYTHONPATH": str(ROOT),
        "NO_PROXY": "127.0.0.1",
    }
    return subprocess.run(command, cwd=server.folder, env=environment).returncode == 0


@pytest.mark.stateful
def test_the_api_keeps_to_its_schema(tmp_path):
    answers = tmp_path / "answers.txt"
    with migrated(Server(tmp_path, LAKMUS_API_RATE_LIMIT="1000000")) as server:
        root, owner = f"{server.address}/api/v1/orgs/acme/", sign_in(server)
        Stock(root, owner).upload("imports/")
        site, takes_key = (
            {"root": root, "headers": owner, "answers": str(answers)},
            operations(server),
        )
        passed = [fuzz(server, [name for name in takes_key if not takes_key[name]], owner, site)]
        key = {"Authorization": f"Bearer {server.run('create-key', 'acme').stdout.strip()}"}
        passed += [fuzz(server, [name for name in takes_key if takes_key[name]], key, site)]
    assert passed == [True, True]

    statuses = {name: set() for name in takes_key}
    for line in answers.read_text().splitlines():
        statuses[line[:-4]].add(int(line[-3:]))
    unread = [name for name, seen in statuses.items() if name[:3] == "GET" and 200 not in seen]
    unreached = [name for name, seen in statuses.items() if not seen - {401, 403, 404}]
    assert (unread, unreached) == ([], [])
