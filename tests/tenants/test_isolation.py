"""Another tenant's ids in bodies and queries, and its files, exports, jobs and cached results."""

import re

import pytest
from django.core.cache import cache
from django.core.files.base import ContentFile
from django.db.models import F, QuerySet
from django.http import FileResponse
from django_scopes import ScopeError

from companies.audit.models import AuditEntry
from companies.filings.models import Company, Import, KeptFile
from companies.jobs.models import Job
from companies.jobs.tasks import run_job
from companies.organisations.models import Membership
from companies.organisations.reach import ids_in
from companies.organisations.scope import TenantModel
from diagnostics.programmes import results
from diagnostics.programmes.models import Programme
from tests.audit.test_coverage import RULE, routes
from tests.programmes.conftest import FIVE, Api
from tests.support.builders import TROUBLED, filing, to_csv, varied
from tests.support.furnishing import furnish
from tests.support.routes import API, PAGES, address
from tests.support.world import run_jobs
from tests.tenants.rows import rows_of, tenant_models

# In the name of everything of the rival's that no request here names itself.
MARK = "hush"
THEIR_INN = "7707083893"


@pytest.fixture
def theirs(rival):
    things = furnish(rival)
    rival.upload([filing(THEIR_INN, base=TROUBLED, name=MARK), *varied(6, industry="10.11")])
    with rival.scope():
        Company.objects.update(name=MARK, search_text=MARK, division=MARK)
        Import.objects.update(file_name=MARK)
    return things


def foreign_references(world):
    """Rows of `world` that point into another organisation."""
    found, own = [], {row["id"] for row in rows_of(world)[Company]}
    for model in tenant_models():
        rows = QuerySet(model).filter(organisation=world.organisation)
        for field in model._meta.concrete_fields:
            if field.is_relation and issubclass(field.related_model, TenantModel):
                tied = rows.filter(**{f"{field.name}__isnull": False})
                found += tied.exclude(**{f"{field.name}__organisation": F("organisation")})
            elif field.name == "reach":
                found += [row for row in rows if set(ids_in(row.reach)) - own]
    return found


def text_of(response):
    content = b"".join(response) if isinstance(response, FileResponse) else response.content
    return content.decode(errors="ignore").lower()


def test_no_page_list_or_export_shows_them_whatever_the_query(world, theirs):
    ours, client = furnish(world), world.client()
    run_jobs()
    by_id = {"company": [ours["company"], theirs["company"]], "rule": theirs["rule"]}
    by_name = dict.fromkeys(("company", "parent", "q", "find"), THEIR_INN)
    for name, kinds in routes().items():
        for query in ({"export": "csv"}, by_id, by_name | {"industry": "10"}):
            text = text_of(client.get(address(name, kinds, ours), query))
            assert MARK not in text, (name, query)
            assert not re.search(r'\brival(?!":)', text), (name, query)


def test_filters_find_nothing_by_their_ids(world, theirs):
    furnish(world)
    assert world.listed("alerts/") != []
    for query in ({"rule": theirs["rule"]}, {"assignee": "owner@rival.example"}):
        assert world.listed("alerts/", **query) == []
    for path in ("companies/", "rankings/", "alerts/", "periods/2024Q4/receipts/"):
        for name in ("company", "parent", "q"):
            assert world.listed(path, **{name: THEIR_INN}) == []


def bodies(ours, theirs):
    """Each form and serializer that takes an id or an identifier, and how it turns one down."""
    company, assign = theirs["company"], {"action": "assign", "assignee": "owner@rival.example"}
    chosen, no_inn = "Choose at least one company", "No company has the identifier"
    no_parent, no_assignee = "Add the parent company first", "No owner or analyst has"
    guest = {"email": "new@example.org", "role": "viewer"}
    form = {"identifier": "N", "monitored": "True", "assigned_edition": 2, "parent": THEIR_INN}
    parent = {"company": ours["company"], "change": "parent", "value": THEIR_INN}
    grouping = {"digits": 2, "name_0": "G", "companies_0": THEIR_INN}
    typed = {"based_on": theirs["filing"], "period": "2020", "line_1250": "5"}
    return [
        ("members", "post", guest | {"reach": company}, chosen),
        ("member-change", "post", {"role": "viewer", "reach": company}, chosen),
        ("alert-rule-add", "post", RULE | {"reach": company}, chosen),
        ("alert-rule", "post", RULE | {"reach": company}, chosen),
        ("alerts-work", "post", {"alert": theirs["alert"], "action": "resolve"}, "Changed: 0 of 1"),
        ("alerts-work", "post", assign | {"alert": ours["alert"]}, no_assignee),
        ("company-add", "post", form, no_parent),
        ("company-edit", "post", form, no_parent),
        ("companies-arrange", "post", parent, no_parent),
        ("companies-arrange", "post", {"company": company, "change": "division"}, "changed: 0"),
        ("filing-add", "post", typed, "a filing that you have not seen"),
        ("studies", "post", {"kind": "design", "group": theirs["group"]}, "Select a valid choice"),
        ("methodology-section", "post", grouping, no_inn),
        ("methodology-section", "post", {"digits": 2, "excluded": THEIR_INN}, no_inn),
        ("api-company", "patch", {"parent": THEIR_INN}, no_parent),
        (
            "api-alert-actions",
            "post",
            {"alerts": [theirs["alert"]], "action": "resolve"},
            "no alert",
        ),
        ("api-alert-actions", "post", assign | {"alerts": [ours["alert"]]}, no_assignee),
        ("api-alert-rules", "post", RULE | {"companies": [THEIR_INN]}, no_inn),
        ("api-alert-rule", "put", RULE | {"companies": [THEIR_INN]}, no_inn),
        ("api-member", "patch", {"companies": [THEIR_INN]}, no_inn),
        ("api-invitations", "post", guest | {"companies": [THEIR_INN]}, no_inn),
    ]


def test_their_ids_in_a_body_are_refused_as_unknown(world, rival, theirs):
    ours, client = furnish(world) | {"section": "grouping"}, world.client()
    with rival.scope():
        theirs["filing"] = rival.company("C00").filings.first().pk
    # Arranging no companies still outdates the drafts' results, and that is logged.
    unaffected = {Programme: [], AuditEntry: []}
    before = rows_of(world) | unaffected, rows_of(rival)
    for name, method, body, refusal in bodies(ours, theirs):
        as_json = ["application/json"] * name.startswith("api-")
        url = address(name, routes()[name], ours)
        response = getattr(client, method)(url, body, *as_json, follow=True)
        assert refusal in response.text, (name, body)
    assert (rows_of(world) | unaffected, rows_of(rival)) == before


def test_no_route_reaches_them_through_any_field(world, rival, theirs):
    """Their ids under every likely name, so that a new route is covered too."""
    ours, client = furnish(world), world.client()
    before = rows_of(rival)
    ids = {kind.replace(" ", "_"): pk for kind, pk in theirs.items() if isinstance(pk, int)}
    ids |= {"organisation": rival.organisation.pk, "id": theirs["rule"], "reach": ids["company"]}
    body = ids | {f"{kind}_id": pk for kind, pk in ids.items()} | RULE | {"name": "N"}
    for name, kinds in routes().items():
        url = address(name, kinds, ours)
        if name.startswith("api-"):
            for send in (client.post, client.put, client.patch):
                assert MARK not in text_of(send(url, body, "application/json")), name
        else:
            assert MARK not in text_of(client.post(url, body)), name
    assert rows_of(rival) == before
    assert foreign_references(world) == []


def test_another_tenants_ids_are_not_found_under_ones_own_slug(world, rival):
    theirs = furnish(rival)
    for name, _least, method, *kinds in [*((n, *rest) for n, rest in PAGES.items()), *API]:
        if set(kinds) - {"section", "period"}:
            response = getattr(world.client(), method)(address(name, kinds, theirs))
            assert response.status_code == 404, name


def test_their_id_beside_ones_own_in_an_address_is_not_found(world, theirs):
    ours, client = furnish(world), world.client()
    for name, kinds in routes().items():
        for kind in (kind for kind in kinds if len(kinds) > 1 and ours[kind] != theirs[kind]):
            url = address(name, kinds, ours | {kind: theirs[kind]})
            sends = (client.get, client.post, client.put, client.delete)
            statuses = {send(url).status_code for send in sends}
            assert statuses - {405} == {404}, (name, kind)


def test_their_identifier_in_a_file_or_a_list_is_just_text(world, rival, theirs):
    before = rows_of(rival)
    world.upload(FIVE)
    listed = Api(world, applications=[{"company": THEIR_INN}, {"company": "A"}])
    assert listed.order() == "A"
    assert MARK not in str(listed.rows("excluded/")[THEIR_INN])
    assert world.upload([filing(THEIR_INN)]).new_companies == 1
    assert world.company(THEIR_INN).name == ""
    assert rows_of(rival) == before


def test_the_same_file_is_stored_apart_and_has_no_address_of_its_own(
    world, rival, settings, django_capture_on_commit_callbacks
):
    kept = []
    for each in (world, rival):
        name = f"../{rival.organisation.pk}/a.csv"
        each.post("imports/", {"file": ContentFile(to_csv([filing()]), name)})
        with each.scope():
            kept.append(KeptFile.objects.get())
        assert re.fullmatch(rf"{each.organisation.pk}/[\da-f-]{{36}}", kept[-1].content.name)
    for prefix in ("/", "/media/", "/uploads/", "/static/", "/static/../uploads/"):
        assert world.client().get(prefix + kept[1].content.name).status_code == 404
    with django_capture_on_commit_callbacks(execute=True):
        world.post(f"imports/{kept[0].source_id}/preview/", {"discard": ""})
    assert [file.content.storage.exists(file.content.name) for file in kept] == [False, True]


def test_a_task_does_not_run_another_tenants_job(world, rival):
    upload = rival.upload([filing()], run=False)
    before = rows_of(world), rows_of(rival)
    run_job(world.organisation.pk, upload.job_id)
    assert (rows_of(world), rows_of(rival)) == before


def test_no_kind_of_job_works_on_another_tenants_subject(world, rival, theirs):
    with rival.scope():
        subjects = set(Job.objects.values_list("kind", "subject_id"))
    assert {kind for kind, _pk in subjects} >= {"import", "preview", "impact", "study", "backtest"}
    before, ours = rows_of(rival), rows_of(world)
    for kind, subject_id in subjects:
        with world.scope():
            job = Job.objects.create(kind=kind, subject_id=subject_id)
        run_job(world.organisation.pk, job.pk)
    assert rows_of(rival) == before
    assert rows_of(world) | {Job: []} == ours


def test_remembered_results_stay_with_their_tenant(world, rival):
    world.upload(FIVE)
    rival.upload([row | {"company": row["company"].lower() * 2} for row in FIVE])
    ours, theirs = Api(world), Api(rival)
    assert [ours.order(), theirs.order(), ours.order()] == ["EDCBA", "eeddccbbaa", "EDCBA"]
    with rival.scope():
        foreign = Programme.objects.get()
        results.review_of(foreign)
    with world.scope(), pytest.raises(ScopeError):
        results.review_of(foreign)


def test_a_member_of_both_gets_each_ones_own_methodology_and_figures(world, rival, theirs):
    world.upload(varied(5))
    with rival.scope():
        Membership.objects.create(user=world.users["owner"], role="analyst")
    client = world.client()
    for _turn in range(2):
        for path, sign in (("methodology/", "tonnes"), ("companies/", MARK)):
            assert sign in client.get(rival.url(path)).text
            assert sign not in client.get(world.url(path)).text


@pytest.mark.any_database
def test_nothing_of_a_tenant_is_left_in_djangos_cache_or_a_browsers(world, monkeypatch):
    ours, client, cached = furnish(world), world.client(), []
    for method in ("set", "add", "set_many"):
        monkeypatch.setattr(cache, method, lambda key, *rest, **options: cached.append(key))
    for name, kinds in routes().items():
        response = client.get(address(name, kinds, ours))
        assert "no-store" in response.get("Cache-Control", ""), name
    assert cached == []
