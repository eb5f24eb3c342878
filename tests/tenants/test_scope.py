import pytest
from django.apps import apps
from django_scopes import ScopeError, scope

from companies.filings.models import Company
from companies.organisations.scope import TenantModel, across_tenants
from diagnostics.ratings.models import GroupMember, PeerGroup
from tests.support.builders import TROUBLED, filing, varied

OUR_MODELS = [m for m in apps.get_models() if m.__module__.startswith(("companies", "diagnostics"))]


def test_every_table_but_users_and_organisations_belongs_to_a_tenant():
    shared = {model.__name__ for model in OUR_MODELS if not issubclass(model, TenantModel)}
    assert shared == {"User", "Organisation"}


@pytest.mark.parametrize("model", [m for m in OUR_MODELS if issubclass(m, TenantModel)])
def test_a_query_without_a_scope_raises(model):
    with pytest.raises(ScopeError):
        model.objects.all()
    with scope(organisation=None), pytest.raises(ScopeError):
        model.objects.all()


def test_nothing_is_created_without_a_tenant_in_scope(world):
    company = Company(organisation=world.organisation, identifier="A")
    with pytest.raises(ScopeError):
        company.save()
    with world.scope(), across_tenants(), pytest.raises(ScopeError):
        company.save()


def test_nothing_is_written_into_or_tied_to_another_tenant(world, rival):
    with rival.scope():
        theirs = Company.objects.create(identifier="A")
    with world.scope():
        group = PeerGroup.objects.create(key="2-24")
        for attempt in (
            theirs.save,
            theirs.delete,
            lambda: Company.objects.bulk_create([Company(organisation=rival.organisation)]),
            lambda: GroupMember.objects.create(group=group, company=theirs),
        ):
            with pytest.raises(ScopeError):
                attempt()


def test_a_request_leaves_no_scope_behind(world):
    world.page()
    world.listed("companies/")
    with pytest.raises(ScopeError):
        Company.objects.count()


def test_tenants_with_the_same_companies_share_no_peers_filings_or_alerts(world, rival):
    world.upload([filing("C00")])
    rival.upload([filing("C00", base=TROUBLED), *varied(8)[1:]])
    (ours,) = world.listed("rankings/")
    assert (ours["peer_reason"], ours["crisis_status"]) == ("too_few_peers", "normal")
    assert world.alerts() == []
    assert ("C00", "2024Q4", "pre_crisis") in rival.alerts()
