"""An installation with traps in it, and the statements that the fault tests send it."""

import json
import re
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.migrated import migrated
from tests.support.paths import ROOT
from tests.support.servers import Server
from tests.support.world import PASSWORD
from tests.system.faults.traps import Trap

HEARTBEAT = 1
INDUSTRIES = ("24.10", "25.11", "28.11")
_MAKE_ORGANISATIONS = """
import uuid
from companies.organisations.models import ApiKey, Organisation
from companies.organisations.scope import tenant
for slug in [uuid.uuid4().hex[:8] for _each in range(12)]:
    with tenant(Organisation.objects.create(slug=slug, name=slug)):
        print(slug, ApiKey.issue("tests")[1])
"""


def statements(seed):
    """Three groups over two years, each with a troubled company. A seed changes the amounts."""
    rows = []
    for number, industry in enumerate(INDUSTRIES):
        for year in (2023, 2024):
            rows += varied(6, str(year), industry, seed * 10_000 + year + number, f"G{number}-")
        rows.append(filing(f"T{number}", "2024", TROUBLED, industry, capex=110 + seed))
    return to_csv(rows)


FIRST, CORRECTED = statements(1), statements(2)


class Site(Server):
    def __init__(self, folder, **environment):
        trapped = {
            "DJANGO_SETTINGS_MODULE": "tests.system.faults.settings",
            "PYTHONPATH": str(ROOT),
            "LAKMUS_HEARTBEAT_SECONDS": str(HEARTBEAT),
            "LAKMUS_WORKERS": "2",
            "LAKMUS_LOG_LEVEL": "info",
        }
        super().__init__(folder, **trapped | environment)
        self.traps, self.spare_keys = [], {}
        migrated(self)

    def __exit__(self, *exception):
        self.release()
        super().__exit__(*exception)

    def trap(self, point, action="hold once"):
        self.traps.append(Trap(self.folder / "home", point, action))
        return self.traps[-1]

    def release(self):
        while self.traps:
            self.traps.pop().release()

    def tenant(self):
        """A new organisation. They are made in dozens, since each command takes seconds."""
        if not self.spare_keys:
            made = self.run("manage", "shell", "--no-imports", "-c", _MAKE_ORGANISATIONS)
            self.spare_keys = dict(line.split() for line in made.stdout.splitlines())
        return Tenant(self, *self.spare_keys.popitem())

    def health(self, path="/healthz"):
        try:
            return 200, json.loads(self.get(path))["status"]
        except HTTPError as error:
            return error.code, json.load(error)["status"]

    def log(self):
        lines = (self.folder / "server.log").read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines if line.startswith("{")]


class Tenant:
    def __init__(self, site, slug, key):
        self.site, self.slug, self.key = site, slug, key

    def send(self, content):
        return self.site.send(self.slug, self.key, content)

    def finish(self, import_id):
        return self.site.finish(self.slug, self.key, import_id)

    def status(self, import_id):
        return self.site.api(self.slug, self.key, f"imports/{import_id}/")["status"]

    def listed(self, path):
        return self.site.api(self.slug, self.key, f"{path}/?page_size=1000")["results"]

    def retry(self, job):
        self.site.get(f"/api/v1/orgs/{self.slug}/jobs/{job['id']}/retry/", self.key, b"")

    def repeated_jobs(self):
        return [
            (job["kind"], job["attempts"]) for job in self.listed("jobs") if job["attempts"] > 1
        ]

    def outcome(self):
        return outcome(self.listed("rankings"), self.listed("alerts"))


def outcome(rankings, alerts):
    """Each group's whole ranking, and the standing alerts. One that is there twice shows twice."""
    groups = {}
    for row in rankings:
        groups.setdefault(row["peer_group"], []).append(row)
    kinds = sorted((a["company"], a["period"], a["kind"]) for a in alerts if a["kind"] != "overdue")
    return {"rankings": groups, "alerts": kinds}


class Visitor:
    """Somebody with a browser, and no cookies yet."""

    def __init__(self):
        self.browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def open(self, address, data=None):
        with self.browser.open(address, data, timeout=180) as response:
            return response.read().decode()

    def submit(self, address, **fields):
        """Fill in a page's form, and give the page that it leads to."""
        token = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', self.open(address))[1]
        return self.open(address, urlencode(fields | {"csrfmiddlewaretoken": token}).encode())

    def accept(self, invitation):
        return self.submit(invitation, new_password1=PASSWORD, new_password2=PASSWORD)
