"""The packed results, as code outside the storage package meets them."""

import re

import numpy as np
import pytest
from django.core.exceptions import FieldError
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext

from companies.common.tables import description
from companies.common.tables.spreadsheets import as_csv
from companies.filings.exports.companies import company_columns
from diagnostics.ratings.models import PeerGroup, PeerSheet, Rating
from diagnostics.ratings.storage import load_table, with_peer_results
from tests.support.builders import filing, varied
from tests.support.paths import ROOT


@pytest.fixture
def ranks(world):
    """Six companies with ranks 1 to 6, and N with none. Gives each one's, as the API does."""
    world.upload([*varied(6), filing("N", industry="")])
    return {row["company"]: row["peer_rank"] for row in world.listed("rankings/")}


def test_a_rating_loads_its_results_among_peers_once(world, ranks, django_assert_num_queries):
    with world.scope():
        rating = Rating.objects.get(company__identifier="C03")
        with django_assert_num_queries(2):
            assert (rating.peer_rank, rating.peer_count) == (ranks["C03"], 6)
        alone = Rating.objects.get(company__identifier="N")
        assert (alone.peer_rank, alone.peer_reason) == (None, "no_industry")


def test_queries_filter_on_results_among_peers(world, ranks):
    def found(ratings):
        return {ranks[name] for name in ratings.values_list("company__identifier", flat=True)}

    with world.scope():
        everyone = Rating.objects
        assert found(everyone.filter(peer_rank=2)) == found(everyone.filter(peer_rank="2")) == {2}
        assert found(everyone.filter(peer_rank__gt=2, peer_rank__lte=4)) == {3, 4}
        assert found(everyone.filter(peer_rank__in=[1, 6, None], period="2024Q4")) == {1, 6}
        assert found(everyone.filter(Q(peer_rank__lt=2) | Q(industry=""))) == {1, None}
        assert found(everyone.filter(~Q(peer_rank__gte=2))) == {1, None}
        assert found(everyone.exclude(peer_rank__gte=3)) == {1, 2, None}
        assert found(everyone.filter(peer_rank=None)) == {None}
        assert found(everyone.filter(peer_rank__isnull=False)) == {1, 2, 3, 4, 5, 6}
        assert found(everyone.filter(peer_reason="no_industry")) == {None}
        assert found(everyone.filter(risk_class=9)) == set()
        assert found(everyone.filter(period="1999Q4").filter(risk_class=5)) == set()
        assert found(PeerGroup.objects.get(key="2-24").ratings.filter(peer_rank=5)) == {5}
        with pytest.raises(FieldError, match="peer_reason takes only these lookups"):
            everyone.filter(peer_reason__contains="no")
        with pytest.raises(FieldError, match="only with plain values"):
            everyone.filter(peer_rank=F("crisis_passed"))


def test_such_a_filter_stays_within_the_tenant_and_the_reach(world, rival, ranks):
    from companies.organisations.scope import tenant

    with rival.scope():
        assert not Rating.objects.filter(peer_count=6).exists()
    with tenant(world.organisation, str(world.company("C01").pk)):
        assert [r.company.identifier for r in Rating.objects.filter(peer_count=6)] == ["C01"]


def test_a_sheet_is_read_by_the_columns_that_it_names(world, ranks):
    """As if an earlier or a later release had written it: other columns, order and types."""
    with world.scope():
        group = PeerGroup.objects.get(key="2-24")
        ids = np.array(sorted(group.ratings.values_list("company", flat=True)), "<i8")
        columns = (np.zeros(6, "<u2"), ids, np.ones(6, "<f4"), np.arange(11, 17, dtype="<f8"))
        PeerSheet.objects.filter(group=group).update(
            columns="wc_sample:<u2 company_id:<i8 dropped:<f4 peer_rank:<f8",
            words=["own"],
            packed=b"".join(column.tobytes() for column in columns),
        )
        *ranked, alone = with_peer_results(Rating.objects.order_by("-industry", "company"))
        assert [(r.peer_rank, r.wc_sample) for r in ranked] == [(n, "own") for n in range(11, 17)]
        assert {(r.risk_class, r.wc_reason) for r in ranked} == {(None, "")}
        assert alone.peer_reason == "no_industry"
        assert load_table(group, "2024Q4", ["distance"])["distance"].isna().all()


def test_the_example_in_the_manual_works(world, ranks):
    example = re.search(
        r"def ranking_table.*?(?=```)", (ROOT / "docs/exports.md").read_text(), re.S
    )
    names = vars(description) | {"_": gettext, "QuerySet": QuerySet, "Rating": Rating}
    names |= {"company_columns": company_columns, "with_peer_results": with_peer_results}
    exec(example[0], names)
    with world.scope():
        table = names["ranking_table"](Rating.objects.filter(peer_rank=1))
        _header, row = as_csv(table).decode().splitlines()
    rank, company = row.split(",")[:2]
    assert float(rank) == ranks[company] == 1


def test_only_the_storage_package_touches_the_packed_tables():
    sources = (
        p for top in ("companies", "config", "diagnostics") for p in (ROOT / top).rglob("*.py")
    )
    naming = {
        p.parent.name
        for p in sources
        if re.search("PeerSheet|GroupTable", p.read_text()) and p.name != "models.py"
    }
    assert naming == {"storage", "migrations"}
