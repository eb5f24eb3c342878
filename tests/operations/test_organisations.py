"""An organisation's export, and its deletion."""

import csv
import io
import json
import re
from contextlib import ExitStack
from hashlib import sha256
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection

from companies.accounts.models import User
from companies.audit.models import ActorKind
from companies.jobs.periodic import tick
from companies.mail.models import Letter
from companies.organisations.models import ApiKey, Invitation, Membership
from companies.safekeeping import erasing
from companies.safekeeping.erasing import erase
from companies.safekeeping.ownership import tenant_models
from config.cli import main
from config.logs import JsonFormatter
from tests.operations.holdings import all_files, all_rows, fill
from tests.support.builders import filing, to_csv, varied
from tests.support.world import World, run_jobs
from tests.tenants.test_members import change

pytestmark = pytest.mark.usefixtures("storage")

# What belongs to people or to the installation, and so is in no organisation's export.
SHARED_APPS = {"account", "accounts", "auth", "contenttypes", "mfa", "sessions"}


def exported(world):
    world.post("data/exports/", {})
    run_jobs()
    link = re.search(r'href="([^"]+/data/exports/\d+/)"', world.page("data/"))[1]
    return ZipFile(io.BytesIO(world.client().get(link).getvalue()))


def test_every_model_is_an_organisations_own_or_known_to_be_shared():
    models = set(apps.get_models(include_auto_created=True))
    assert {model._meta.app_label for model in models - set(tenant_models())} <= SHARED_APPS


def test_an_export_holds_every_row_and_file_of_its_own_and_none_of_anothers(world, rival):
    fill(rival)
    their_files = all_files()
    fill(world)
    before, archive, rows = all_rows(), exported(world), all_rows()
    manifest = json.loads(archive.read("manifest.json"))
    assert (manifest["format_version"], manifest["organisation"]) == (1, "acme")

    def table(label):
        lines = archive.read(f"tables/{label}.jsonl").splitlines()
        return [json.loads(line, parse_constant=pytest.fail) for line in lines]

    for label in rows:
        is_shared = label.partition(".")[0] in SHARED_APPS
        if not is_shared and label not in ("safekeeping.dataexport", "organisations.organisation"):
            own = [r["id"] for r in rows[label] if r["organisation_id"] == world.organisation.pk]
            # The download itself may have been noted since.
            found = [row["id"] for row in table(label)]
            assert found == own[: len(found)], label
            assert set(found) >= {row["id"] for row in before[label]} & set(own), label
    assert [row["slug"] for row in table("organisations.organisation")] == ["acme"]
    assert {row["email"] for row in table("accounts.user")} == {
        u.email for u in world.users.values()
    }
    assert [name for name in archive.namelist() if b"@rival" in archive.read(name)] == []
    stored = all_files()
    assert {row["content"] for row in table("filings.keptfile")} <= set(manifest["files"])
    for name in manifest["files"]:
        assert name not in their_files
        assert archive.read(f"files/{name}") == stored[name]


def test_an_export_holds_no_secret(world):
    fill(world)
    with world.scope():
        links = [letter.subscription.unsubscribe_path for letter in Letter.objects.all()]
        digests = [row.digest for model in (ApiKey, Invitation) for row in model.objects.all()]
    assert links
    archive = exported(world)
    whole = b"".join(archive.read(name) for name in archive.namelist()).decode(errors="replace")
    for secret in (*links, *digests, *(user.password for user in world.users.values())):
        assert secret not in whole


def test_an_export_withholds_only_secrets_and_so_has_a_frozen_programmes_digest(world):
    frozen = fill(world)["frozen"]
    archive = exported(world)
    tables = json.loads(archive.read("manifest.json"))["tables"]
    assert {label: table["withheld"] for label, table in tables.items() if table["withheld"]} == {
        "accounts.user": ["password", "session_secret"],
        "mail.letter": ["token", "text", "html"],
        "organisations.apikey": ["digest"],
        "organisations.invitation": ["digest"],
    }
    rows = map(json.loads, archive.read("tables/programmes.programme.jsonl").splitlines())
    record = world.client().get(world.api_url(f"programmes/{frozen}/record/")).getvalue()
    assert {row["id"]: row["digest"] for row in rows}[frozen] == sha256(record).hexdigest()


def test_every_revision_can_be_read_in_a_spreadsheet(world):
    for cash in (120, 77.5):
        world.upload([filing("=A1", cash=cash)])
    table = csv.DictReader(io.StringIO(exported(world).read("statements/001.csv").decode()))
    columns = ("company", "period", "revision", "in_force", "1250")
    assert [[row[name] for name in columns] for row in table] == [
        ["'=A1", "2024Q4", "1", "0", "120"],
        ["'=A1", "2024Q4", "2", "1", "77.5"],
    ]


def test_the_results_among_peers_can_be_read_in_a_spreadsheet(world):
    world.upload([*varied(6), filing("=A1", industry="")])
    table = csv.DictReader(io.StringIO(exported(world).read("peer_results/001.csv").decode()))
    found = {row["company"]: row for row in table}
    alone = found.pop("'=A1")
    assert (alone["peer_rank"], alone["peer_reason"]) == ("", "no_industry")
    assert sorted(row["peer_rank"] for row in found.values()) == list("123456")
    for listed in world.listed("rankings/", industry="24"):
        assert float(found[listed["company"]]["distance_rating"]) == pytest.approx(
            listed["distance_rating"]
        )


def test_a_new_export_replaces_the_last(world, django_capture_on_commit_callbacks):
    exported(world)
    first = all_files()
    with django_capture_on_commit_callbacks(execute=True):
        world.post("data/exports/", {})
        assert "<progress>" in world.page("data/")
        exported(world)
    assert len(first) == len(all_files()) == 1
    assert all_files().keys() != first.keys()
    assert len(world.listed("jobs/")) == 2


def test_an_owner_can_export_through_the_api(world):
    world.upload([filing()])
    owner, address = world.client(), world.api_url("data/exports/")
    started = owner.post(address).json()
    assert (started["status"], started["file"]) == ("queued", None)
    assert owner.get(f"{address}{started['id']}/file/").status_code == 404
    run_jobs()
    made = owner.get(f"{address}{started['id']}/").json()
    content = owner.get(made["file"], headers={"Accept": "application/zip"}).getvalue()
    assert (made["status"], made["size"]) == ("done", len(content))
    assert json.loads(ZipFile(io.BytesIO(content)).read("manifest.json"))["organisation"] == "acme"


def own_rows():
    kept = ("sessions.session", "auth.permission", "contenttypes.contenttype")
    return {label: rows for label, rows in all_rows().items() if label not in kept}


@pytest.mark.django_db(transaction=True)
def test_deleting_leaves_the_installation_as_if_the_organisation_had_never_been():
    fill(World("rival"))
    before = own_rows(), all_files(), indexes()
    world = World("acme")
    fill(world)
    exported(world)
    filled = own_rows(), all_files()

    for mistake in ("", "Acme", "rival"):
        assert "Delete for good" in world.post("data/delete/", {"confirmation": mistake})
    assert all_files() == filled[1]
    assert own_rows()["filings.filing"] == filled[0]["filings.filing"]

    page = world.post("data/delete/", {"confirmation": "acme"})
    assert "“Acme” and all its data are deleted." in page
    assert (own_rows(), all_files(), indexes()) == before


def indexes():
    with connection.cursor() as cursor:
        tables = connection.introspection.table_names(cursor)
        return {n for t in tables for n in connection.introspection.get_constraints(cursor, t)}


@pytest.mark.django_db(transaction=True)
def test_people_whom_another_organisation_knows_keep_their_accounts():
    world, rival = World("acme"), World("rival")
    with rival.scope():
        Membership.objects.create(user=world.users["owner"], role="viewer")
        Invitation.issue("guest@example.org", "viewer", world.users["analyst"].pk)
    page = world.page("data/delete/")
    assert ("<li>viewer@acme.example" in page, "<li>owner@acme.example" in page) == (True, False)

    erase(world.organisation, ActorKind.COMMAND, "tests")
    left = User.objects.filter(email__endswith="@acme.example").values_list("email", flat=True)
    assert sorted(left) == ["analyst@acme.example", "owner@acme.example"]
    with rival.scope():
        assert (Membership.objects.count(), Invitation.objects.count()) == (4, 1)


@pytest.mark.django_db(transaction=True)
def test_the_servers_log_says_who_deleted_an_organisation(caplog, monkeypatch):
    caplog.handler.setFormatter(JsonFormatter())
    monkeypatch.setattr("config.cli.safekeeping.prepare_database", lambda: None)
    # It would set up logging anew, without the handler above.
    monkeypatch.setattr("django.setup", lambda: None)
    monkeypatch.setenv("LOGNAME", "olga")
    world, rival = World("acme"), World("rival")
    world.post("data/delete/", {"confirmation": "acme"})
    assert main(["delete-org", "rival", "--confirm", "rival"]) == 0
    lines = [json.loads(line) for line in caplog.text.splitlines()]
    fields = ("level", "organisation", "organisation_id", "actor_kind", "actor")
    assert [tuple(map(line.get, fields)) for line in lines] == [
        ("WARNING", "acme", world.organisation.pk, "member", "owner@acme.example"),
        ("WARNING", "rival", rival.organisation.pk, "command", "olga"),
    ]


@pytest.mark.django_db(transaction=True)
def test_former_members_who_belong_nowhere_go_too_but_not_those_of_others():
    world, rival = World("acme"), World("rival")
    with rival.scope():
        Membership.objects.create(user=world.users["analyst"], role="viewer")
    change(world, "analyst", remove="")
    for tenant in (world, rival):
        tenant.post("leave/", {}, "viewer")
    assert "<li>viewer@acme.example" in world.page("data/delete/")

    world.post("data/delete/", {"confirmation": "acme"})
    assert sorted(User.objects.values_list("email", flat=True)) == [
        "analyst@acme.example",
        *(f"{role}@rival.example" for role in ("analyst", "owner", "viewer")),
    ]


class Killed(BaseException):
    pass


def kill_deletion(world, monkeypatch, at):
    """Nothing runs after a kill, so neither does the dropping of the indexes."""

    def die(*arguments):
        if die not in connection.execute_wrappers:
            dead.enter_context(connection.execute_wrapper(die))
        raise Killed

    with ExitStack() as dead, monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(at, die)
        erase(world.organisation, ActorKind.COMMAND, "tests")


@pytest.mark.django_db(transaction=True)
def test_what_a_killed_deletion_left_is_swept(monkeypatch):
    World("rival").upload([filing()])
    before, world = (all_files(), indexes()), World("acme")
    world.upload([filing("Z")])
    kill_deletion(world, monkeypatch, "django.core.files.storage.FileSystemStorage.delete")
    assert to_csv([filing("Z")]) in all_files().values()
    tick()
    assert (all_files(), indexes()) == before


@pytest.mark.django_db(transaction=True)
def test_a_deletion_killed_before_its_commit_loses_no_file(monkeypatch):
    world = World("acme")
    world.upload([filing()])
    before = all_files(), indexes()
    kill_deletion(world, monkeypatch, "companies.safekeeping.erasing._delete_all_rows")
    tick()
    assert (all_files(), indexes()) == before


@pytest.mark.django_db(transaction=True)
def test_the_sweep_leaves_alone_a_deletion_under_way_and_files_that_none_marked(monkeypatch):
    """Those may be another database's, as when DATABASE_URL is changed before a restore."""
    world, delete_rows, seen = World("acme"), erasing._delete_all_rows, []
    stranger = default_storage.save("999999/kept", ContentFile(b"invented"))

    def sweep_first(organisation):
        seen.append((all_files(), indexes()))
        tick()
        seen.append((all_files(), indexes()))
        return delete_rows(organisation)

    monkeypatch.setattr(erasing, "_delete_all_rows", sweep_first)
    erase(world.organisation, ActorKind.COMMAND, "tests")
    assert seen[0] == seen[1]
    assert list(all_files()) == [stranger]
