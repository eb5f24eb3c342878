import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from companies.audit import snapshots
from companies.audit.models import AuditEntry, FinalEntryError
from companies.audit.recording import Act
from companies.filings.models import Company, Filing
from companies.mail.models import Subscription
from companies.organisations.models import ApiKey, Invitation
from companies.organisations.scope import across_tenants
from config.cli import main
from diagnostics.methods.settings.numbers import with_section
from tests.exports.files import records_of
from tests.programmes.conftest import FIVE, Api
from tests.ratings.test_pages import words
from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.world import PASSWORD, run_jobs
from tests.tenants.test_members import NEW_PASSWORD, change, invite
from tests.tuning.forms import apply, submit


def log(world, **query):
    response = world.client().get(world.api_url("audit/"), query)
    assert response.status_code == 200, response.text
    return response.json()["results"]


def latest(world):
    return [(c["name"], c["before"], c["after"]) for c in log(world)[0]["changes"]]


def shown(world, language="en", **query):
    return words(world.page("audit/", language=language, **query))


def test_an_entry_has_who_when_and_only_what_differs(world, clock):
    world.upload([filing(name="Old")])
    path = f"companies/{world.company('A').pk}/"
    world.call("patch", path, {"tags": ["steel", "ural"]})
    clock("2025-04-01 09:00")
    submit(world, f"{path}edit/", name="New", tags="steel, export", cadence="yearly")
    entry = log(world)[0]
    assert (entry["at"], entry["actor"]) == ("2025-04-01T09:00:00Z", "analyst@acme.example")
    assert entry["request"] == f"POST /orgs/acme/{path}edit/"
    before = {"name": "Old", "tags": ["steel", "ural"], "cadence": ""}
    after = {"name": "New", "tags": ["export", "steel"], "cadence": "yearly"}
    assert latest(world) == [("New (A)", before, after)]
    assert "Name Old → New Tags steel, ural → export, steel" in shown(world)
    assert "As it has filed so far → Once a year" in shown(world)
    assert "→ Раз в год" in shown(world, "ru")


def test_keys_commands_and_links_are_actors_too(world, client, monkeypatch):
    monkeypatch.setattr("config.cli.tenants.prepare_database", lambda: None)
    main(["create-key", "acme"])
    world.call("patch", "periods/2024Q4/", {"closed": True})
    client.post(invite(world), NEW_PASSWORD)
    with world.scope():
        hint = ApiKey.objects.get(name="tests").hint
        path = Subscription.of_everyone().first().unsubscribe_path
    Client().post(path)
    assert [(e["actor_kind"], e["actor"], e["changes"][-1]["subject"]) for e in log(world)] == [
        ("link", "", "subscription"),
        ("link", "", "member"),
        ("member", "owner@acme.example", "invitation"),
        ("key", f"tests ({hint}…)", "period"),
        ("command", "lakmus create-key", "key"),
    ]


def test_exporting_the_organisation_by_command_is_logged(world, monkeypatch, tmp_path):
    monkeypatch.setattr("config.cli.safekeeping.prepare_database", lambda: None)
    assert main(["export-org", "acme", str(tmp_path / "all.zip")]) == 0
    assert [(e["actor"], e["file_name"]) for e in log(world)] == [("lakmus export-org", "all.zip")]


def test_no_secret_is_logged(world, client):
    key = world.client().post(world.api_url("keys/"), {"name": "ERP"}).json()["secret"]
    link = invite(world)
    world.post("mail/test/", {})
    with world.scope():
        secrets = [ApiKey.objects.get().digest, Invitation.objects.get().digest, key[8:], PASSWORD]
        unsubscribe = Subscription.objects.get().unsubscribe_path
    client.post(link, NEW_PASSWORD)
    client.post(unsubscribe)
    with world.scope():
        stored = list(AuditEntry.objects.values())
    assert len(stored) == 5
    for secret in (*secrets, link.split("/")[-2], unsubscribe.split("/")[-2][-20:], "md5$"):
        assert secret not in str(stored)


def test_a_refused_change_leaves_no_entry(world):
    assert "needs an owner" in change(world, "owner", role="viewer").text
    world.call("post", "alert-rules/", {"indicator": "nothing"}, 400)
    assert log(world) == []


@pytest.mark.django_db(transaction=True)
def test_a_change_that_cannot_be_logged_is_not_made(world, monkeypatch):
    """This view opens no transaction of its own."""
    program = world.key_client()
    monkeypatch.setattr(Act, "add", lambda *arguments: 1 / 0)
    with world.scope(), pytest.raises(ZeroDivisionError):
        world.client().post(world.url(f"keys/{ApiKey.objects.get().pk}/revoke/"))
    assert program.get(world.api_url("companies/")).status_code == 200


def test_nothing_edits_or_deletes_an_entry_but_the_organisations_deletion(world):
    invite(world)
    (logged,) = log(world)
    for method in ("post", "put", "patch", "delete"):
        send = getattr(world.client(), method)
        assert send(world.api_url(f"audit/{logged['id']}/")).status_code == 405
    with world.scope():
        entries, entry = AuditEntry.objects.all(), AuditEntry.objects.get()
        for attempt in (
            *(entry.save, entry.delete, entries.delete),
            lambda: entries.update(actor=""),
            lambda: entries.bulk_create([entry], update_conflicts=True),
            lambda: entries.update_or_create(pk=entry.pk, defaults={"actor": ""}),
        ):
            with pytest.raises(FinalEntryError):
                attempt()
    assert log(world) == [logged]
    with across_tenants():
        world.organisation.delete()
        assert not AuditEntry.objects.exists()


def test_a_removal_lists_what_went_with_it_and_earlier_entries_stay(world):
    change(world, "analyst", role="owner")
    invite(world, by="analyst")
    change(world, "analyst", remove="")
    assert [(name, after) for name, _before, after in latest(world)] == [
        ("guest@example.org", None),
        ("analyst@acme.example", None),
    ]
    assert len(log(world, actor="analyst@acme.example")) == 1
    assert "Role Analyst → Owner" in shown(world)


def test_an_import_and_its_undoing_are_one_entry_each_whatever_its_size(world):
    costs = []
    for count, prefix in ((5, "S"), (60, "L")):
        rows, client = varied(count, prefix=prefix), world.client()
        world.upload(rows, monitored=False)
        file = ContentFile(to_csv([row | {"cash": 1, "name": "New"} for row in rows]), "big.csv")
        with CaptureQueriesContext(connection) as queries:
            made = client.post(world.api_url("imports/"), {"file": file}).json()
            run_jobs()
            assert client.post(world.api_url(f"imports/{made['id']}/undo/")).status_code == 200
        costs.append(sum("audit_auditentry" in query["sql"] for query in queries))
        run_jobs()
    assert costs[0] == costs[1]
    assert [[c["name"] for c in entry["changes"]] for entry in log(world)] == [["big.csv"]] * 4
    undone, sent = (entry["changes"][0] for entry in log(world)[:2])
    assert (list(undone["after"]), bool(sent["after"]["accepted_at"])) == (["undone_at"], True)


def test_rows_beyond_what_an_entry_lists_are_counted(world, monkeypatch):
    world.upload(varied(7))
    monkeypatch.setattr(snapshots, "MOST_LISTED", 5)
    with world.scope():
        ids = list(Company.objects.values_list("pk", flat=True))
    world.post("companies/arrange/", {"company": ids, "change": "division", "value": "Steel"})
    assert "too many to list: 2 All the changes: 5" in shown(world)
    assert world.page(f"audit/{log(world)[0]['id']}/").count("→ Steel") == 5


def test_a_typed_filing_shows_its_lines_even_from_a_confined_member(world):
    world.upload([filing()])
    path = world.url(f"companies/{world.company('A').pk}/filings/2024Q4/edit/")
    client = world.client(world.confine("analyst", "A"))
    form = {field.name: field.value() or "" for field in client.get(path).context["form"]}
    client.post(path, form | {"line_1250": "100", "line_1230": "220"})
    before, after = {"1230": 200, "1250": 120}, {"1230": 220, "1250": 100}
    assert latest(world) == [("A, 2024Q4", before, after)]
    assert "Receivables 200 → 220 Cash 120 → 100" in shown(world)


def type_in(world, **sent):
    method = "patch" if "based_on" in sent else "put"
    path = world.api_url(f"companies/{world.company('A').pk}/filings/2025Q4/")
    response = getattr(world.client(), method)(path, sent, "application/json")
    assert response.status_code in (200, 201), response.text
    with world.scope():
        return Filing.objects.latest("pk")


def test_undoing_a_typed_filing_shows_the_lines_that_come_back_or_go(world):
    world.upload([filing()])
    first = type_in(world, amounts={"1250": 70, "1300": 70})
    second = type_in(world, based_on=first.pk, amounts={"1250": 50, "1230": 20})
    world.call("post", f"imports/{second.source_id}/undo/")
    assert latest(world)[-1] == ("A, 2025Q4", {"1230": 20, "1250": 50}, {"1230": 0, "1250": 70})

    world.post(f"imports/{first.source_id}/undo/", {})
    name, before, after = latest(world)[-1]
    assert (name, before["1250"], "1230" in before, after) == ("A, 2025Q4", 70, False, None)
    assert "Cash 70" in words(world.page(f"audit/{log(world)[0]['id']}/"))


def test_undoing_a_typed_filing_that_is_no_longer_in_force_changes_no_line(world, clock):
    world.upload([filing()])
    first = type_in(world, amounts={"1250": 70, "1300": 70})
    type_in(world, based_on=first.pk, amounts={"1250": 50, "1230": 20})
    clock("2026-04-01 09:00")
    world.call("post", f"imports/{first.source_id}/undo/")
    undone = {"undone_at": "2026-04-01T09:00:00+00:00"}
    assert latest(world) == [("A, 2025Q4", {"undone_at": None}, undone)]


def applying(**requests):
    return [{"company": name, "requested": amount} for name, amount in requests.items()]


def test_applicants_who_differ_are_named_though_their_number_and_sum_stay(world):
    world.upload(FIVE)
    programme = Api(world, applications=applying(A=100, B=200, C=300, D=None))
    assert latest(world)[0][2]["applicants"] == {"A": 100, "B": 200, "C": 300, "D": None}
    programme.call("patch", data={"applications": applying(A=200, B=100, C=300, E=None)})
    before, after = {"A": 100, "B": 200, "D": None}, {"A": 200, "B": 100, "E": None}
    assert latest(world) == [("Grants", {"applicants": before}, {"applicants": after})]
    assert "A: 100 ₽ B: 200 ₽ D ↓ A: 200 ₽ B: 100 ₽ E" in shown(world)
    programme.call("patch", data={"places": 3})
    assert latest(world) == [("Grants", {"places": 2}, {"places": 3})]
    programme.call("delete", status=204)
    assert latest(world)[0][1]["applicants"] == {"A": 200, "B": 100, "C": 300, "E": None}


def test_applicants_beyond_what_an_entry_lists_are_counted(world, monkeypatch):
    world.upload(FIVE)
    programme = Api(world, applications=applying(A=1, B=2, C=3, D=4))
    monkeypatch.setattr(snapshots, "MOST_LISTED", 2)
    programme.call("patch", data={"applications": applying(A=1, B=3, C=4, D=2)})
    assert latest(world)[0][2] == {"applicants": {"B": 3, "C": 4}}
    assert log(world)[0]["unlisted"] == 1


def test_the_methodology_rules_and_programmes_are_in_words(world):
    world.upload(FIVE)
    world.adopt(with_section(world.methodology(), "peers", min_companies=6))
    apply(world, submit(world, "methodology/settings/grouping/", digits=4), note="Finer")
    rule = {"indicator": "roa", "comparison": "below", "threshold": 0.02, "companies": ["B"]}
    world.call("post", "alert-rules/", rule, 201)
    eligibility = [{"indicator": "current_ratio", "comparison": ">=", "value": 2}]
    Api(world).call("patch", data={"places": 3, "eligibility": eligibility})
    text = shown(world)
    assert "Finer Peer groups · Group by Division, such as 24 → Four digits" in text
    assert "Return on assets under 2% Companies B" in text
    assert "Eligibility not set → Current ratio ≥ 2 Places 2 → 3" in text


def test_filters_and_the_export(world, clock):
    clock("2025-04-01 09:00")
    world.upload([filing(base=TROUBLED, name="Ёлка")])
    world.call("patch", f"companies/{world.company('A').pk}/", {"division": "=1+1"})
    clock("2025-04-03 09:00")
    world.client("viewer").get(world.url("companies/"), {"export": "csv", "q": "елка"})
    (download,) = log(world, subject="export")
    assert (download["actor"], download["file_name"]) == ("viewer@acme.example", "companies.csv")
    assert log(world, since="2025-04-02") == log(world, actor_kind="member") == [download]
    assert log(world, until="2025-04-01") == log(world, q="ЕЛКА") == log(world)[1:]
    assert "Enter a valid date" in shown(world, since="soon")
    assert "Nothing matches" in shown(world, subject="member")
    exported = world.client().get(world.url("audit/"), {"export": "xlsx", "subject": "company"})
    (row,) = records_of(exported)
    cells = [row[name] for name in ("Name", "Field", "Before", "After")]
    assert cells == ["Ёлка (A)", "Division", "not set", "=1+1"]
