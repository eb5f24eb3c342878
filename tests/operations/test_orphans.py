"""Rows that point at nothing, in the tables that have no foreign keys."""

from contextlib import nullcontext

import pytest
from django.db.models import QuerySet

from companies.audit.models import ActorKind
from companies.safekeeping.erasing import erase
from companies.safekeeping.orphans import count_orphans
from config.cli import main, safekeeping
from diagnostics.ratings.models import Rating
from tests.support.builders import TROUBLED, filing, varied


@pytest.fixture
def check(monkeypatch, capsys):
    """Run the command on the tests' own database, which is already open."""
    monkeypatch.setattr(safekeeping, "prepare_database", lambda: None)
    monkeypatch.setattr(safekeeping, "opened_database", nullcontext)
    return lambda: (main(["check-data"]), *capsys.readouterr())


@pytest.mark.django_db(transaction=True)
def test_undoing_imports_and_deleting_an_organisation_leave_none(world, rival, check):
    rival.upload([*varied(6), filing("T", base=TROUBLED)])
    first = world.upload([*varied(6), filing("T", base=TROUBLED)])
    second = world.upload([filing("T"), filing("U", base=TROUBLED, industry="10.1")])
    for upload in (second, first):
        world.call("post", f"imports/{upload.pk}/undo/")
        assert count_orphans() == {}
    erase(rival.organisation, ActorKind.COMMAND, "tests")
    assert check() == (0, "", "lakmus: No row points at a missing one.\n")


def test_the_command_names_each_column_that_has_them(world, rival, check):
    world.upload(varied(3))
    rival.upload(varied(2))
    QuerySet(Rating).update(filing_id=10**9)
    QuerySet(Rating).filter(organisation=rival.organisation).update(organisation_id=10**9)
    status, printed, complaint = check()
    assert printed == "ratings.Rating.organisation: 2\nratings.Rating.filing: 5\n"
    assert (status, complaint) == (1, "lakmus: Rows that point at missing ones: 7.\n")
