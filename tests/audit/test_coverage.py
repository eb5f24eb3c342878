"""Every route in the route table: one that changes a row, or gives a file, leaves one entry."""

import re
from contextlib import contextmanager

from django.core.files.base import ContentFile
from django.db import connection, transaction

from companies.audit.models import AuditEntry
from companies.jobs.models import Job
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.documents import dump
from tests.programmes.conftest import TERMS
from tests.support.builders import filing, to_csv
from tests.support.furnishing import furnish
from tests.support.routes import API, PAGES, address
from tests.support.world import run_jobs
from tests.tenants.rows import tenant_models

RULE = {"indicator": "roe", "comparison": "below", "threshold": 1, "periods": 1}
INVITED = {"email": "new@example.org", "role": "viewer"}


def changing_requests(things):
    """By route and method: a body that changes something, and what the log then speaks of.

    A route that is not here is sent an empty body.
    """
    company = {"identifier": "N", "monitored": "True", "assigned_edition": 2}
    step = {"action": "resolve", "text": "Done"}
    schedule = {"interim_days": 1, "annual_days": 2, "remind_days": 3}
    override = {"selected": "yes", "reason": "Agreed"}

    def file(content):
        return {"file": ContentFile(content, "a.csv")}

    return {
        ("alerts-work", "post"): (step | {"alert": things["alert"]}, "alert comment"),
        ("alert-rule-add", "post"): (RULE, "rule"),
        ("alert-rule", "post"): ({"remove": ""}, "rule"),
        ("mail", "post"): ({"frequency": "never"}, "subscription"),
        ("schedule", "post"): (schedule, "schedule"),
        ("period-change", "post"): ({"close": ""}, "period"),
        ("companies-arrange", "post"): (
            {"company": things["company"], "change": "tag", "value": "steel"},
            "company",
        ),
        ("company-add", "post"): (company, "company"),
        ("company-edit", "post"): (company, "company"),
        ("imports", "post"): (file(to_csv([filing()])), "import"),
        ("import-preview", "post"): ({"discard": ""}, "import"),
        ("import-undo", "post"): ({}, "import"),
        ("filing-add", "post"): ({"period": "2023", "line_1250": "5"}, "filing"),
        ("own-indicator-add", "post"): ({"title": "T", "key": "tt", "scale": "ratio"}, "proposal"),
        ("company-placement", "post"): ({"excluded": "on"}, "proposal"),
        ("proposal", "post"): ({}, "methodology proposal"),
        ("methodology-import", "post"): (file(dump(Methodology())), "proposal"),
        ("studies", "post"): ({"kind": "design", "group": things["group"]}, "study"),
        ("benchmark", "post"): ({"delete": ""}, "benchmark"),
        ("backtest-start", "post"): ({"horizon_months": 12}, "backtest"),
        ("programme-freeze", "post"): ({}, "programme"),
        ("programme-override", "post"): (override, "override"),
        ("report-pack", "post"): ({"language": "en"}, "report"),
        ("job-retry", "post"): ({}, "job"),
        ("data-export", "post"): ({}, "archive"),
        ("members", "post"): (INVITED, "invitation"),
        ("member-change", "post"): ({"remove": ""}, "member"),
        ("keys", "post"): ({"name": "ERP"}, "key"),
        ("key-revoke", "post"): ({}, "key"),
        ("api-company", "patch"): ({"name": "New"}, "company"),
        ("api-alert-actions", "post"): (step | {"alerts": [things["alert"]]}, "alert comment"),
        ("api-alert-rules", "post"): (RULE, "rule"),
        ("api-alert-rule", "put"): (RULE, "rule"),
        ("api-alert-rule", "delete"): ({}, "rule"),
        ("api-schedule", "patch"): (schedule, "schedule"),
        ("api-period", "patch"): ({"closed": True}, "period"),
        ("api-programmes", "post"): (TERMS, "programme"),
        ("api-programme", "patch"): ({"places": 3}, "programme"),
        ("api-programme", "delete"): ({}, "programme"),
        ("api-programme-override", "put"): (override, "override"),
        ("api-imports", "post"): (file(to_csv([filing()])), "import"),
        ("api-member", "patch"): ({"role": "analyst"}, "member"),
        ("api-invitations", "post"): (INVITED, "invitation"),
        ("api-keys", "post"): ({"name": "ERP"}, "key"),
    }


def routes():
    listed = [*((name, *rest) for name, rest in PAGES.items()), *API]
    return {name: kinds for name, _least, _method, *kinds in listed}


class Writes:
    """Watches the SQL itself, so that it also sees what goes round the ORM."""

    def __init__(self):
        self.models = {model._meta.db_table: model for model in tenant_models()}
        del self.models[AuditEntry._meta.db_table]
        self.before = {}

    def __call__(self, execute, sql, *arguments):
        written = re.match(r'\s*(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM|COPY) "?(\w+)', sql)
        if written and written[1] in self.models and written[1] not in self.before:
            self.before[written[1]] = self._rows(written[1])
        return execute(sql, *arguments)

    def _rows(self, table):
        return list(self.models[table]._base_manager.order_by("pk").values())

    def changed_tables(self):
        return [table for table, rows in self.before.items() if self._rows(table) != rows]


@contextmanager
def new_entries():
    """They are read before all is rolled back."""
    with transaction.atomic():
        yield AuditEntry._base_manager.filter(pk__gt=AuditEntry._base_manager.first().pk)
        transaction.set_rollback(True)


def send(client, name, method, url, body):
    is_json = name.startswith("api-") and "file" not in body
    return getattr(client, method)(url, body, *["application/json"] * is_json)


def test_every_change_leaves_one_entry_that_can_be_read(world):
    things, client, russian = furnish(world), world.client(), world.client(language="ru")
    run_jobs()
    with world.scope():
        Job.objects.filter(pk=things["job"]).update(status="failed")
    requests = changing_requests(things)
    for name, kinds in routes().items():
        for method in ("post", "put", "patch", "delete") if name.startswith("api-") else ["post"]:
            body, subjects = requests.pop((name, method), ({}, None))
            with new_entries() as entries:
                with connection.execute_wrapper(writes := Writes()):
                    send(client, name, method, address(name, kinds, things), body)
                if subjects:
                    assert [e.subjects.strip() for e in entries.all()] == [subjects], (name, method)
                if tables := writes.changed_tables():
                    assert [e.actor for e in entries] == ["owner@acme.example"], (name, tables)
                    page = russian.get(world.url(f"audit/{entries[0].pk}/"))
                    assert page.status_code == 200
    assert requests == {}


def test_reading_leaves_an_entry_only_if_it_gives_a_file(world):
    things, client, files = furnish(world), world.client(), set()
    run_jobs()
    for name, kinds in routes().items():
        for query in ("", "?export=csv") if name in PAGES else [""]:
            with new_entries() as entries:
                response = client.get(url := address(name, kinds, things) + query)
                is_text = re.match("text/html|application/json", response.get("Content-Type", ""))
                is_file = response.status_code == 200 and (
                    not is_text or "Content-Disposition" in response
                )
                logged = [(e.request, e.is_export, bool(e.file_name)) for e in entries]
                assert logged == [(f"GET {url}", True, True)] * is_file, name
                files |= {name} if is_file else set()
    assert files > {
        "ranking",
        "import-file",
        "api-programme-record",
        "report-file",
        "data-download",
    }
