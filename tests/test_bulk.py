"""What goes into a table in bulk comes out of the ORM unchanged, on either database."""

from datetime import UTC, datetime
from math import inf, nan

import numpy as np
import pandas as pd
import pytest
from django.db import IntegrityError, connection, transaction

from companies.common.db.bulk import select_frame
from companies.filings.models import Filing
from companies.filings.packing import pack, unpack
from companies.organisations.bulk import insert_frame, update_frame
from diagnostics.alerts.models import Alert, AlertEvent
from diagnostics.ratings.models import GroupTable, PeerGroup, Rating
from tests.support.builders import TROUBLED, filing, varied


def test_numbers_texts_and_unknowns(world):
    world.upload(varied(5))
    given = {
        "revenue": [0.1, nan, inf, -inf, 1e-300],
        "risk_grade": [1, 2**15 - 1, nan, 0, 7],
        "monitored": [True, False, True, False, False],
        "risk_missing": ["", "Ёлка\t\\N\n", "'; --", "😀", ""],
    }
    with world.scope():
        ratings = Rating.objects.order_by("pk")
        update_frame(Rating, pd.DataFrame(given, list(ratings.values_list("pk", flat=True))))
        for name, values in given.items():
            expected = [None if value is nan else value for value in values]
            assert list(ratings.values_list(name, flat=True)) == expected


def test_bytes_and_moments(world):
    world.upload([filing(base=TROUBLED)])
    blobs, moment = [b"", bytes(range(256)) * 5_000], datetime(2024, 2, 29, 23, 59, 1, 5, UTC)
    with world.scope():
        table = {"group_id": PeerGroup.objects.get().pk, "period": ["a", "b"], "keys": "[]"}
        insert_frame(GroupTable, pd.DataFrame(table | {"part": 0, "packed": blobs}))
        stored = GroupTable.objects.filter(period__in="ab").order_by("period")
        assert select_frame(stored, packed="packed")["packed"].tolist() == blobs
        assert select_frame(stored.none(), packed="packed").empty

        event = {"alert_id": [Alert.objects.get().pk], "action": "withdraw", "detail": ""}
        at = connection.ops.adapt_datetimefield_value(moment)
        insert_frame(AlertEvent, pd.DataFrame(event).assign(at=at))
        assert AlertEvent.objects.get().at == moment


@pytest.mark.parametrize(
    ("model", "changes"),
    [(Filing, {"revision": 9}), (Filing, {"is_current": False, "revision": 1}), (Alert, {})],
)
def test_the_database_refuses_a_twin(world, model, changes):
    world.upload([filing(base=TROUBLED)])
    world.upload([filing(base=TROUBLED) | {"2400": -1}])
    with world.scope():
        twin = model.objects.latest("pk")
        vars(twin).update(changes, id=None)
        with pytest.raises(IntegrityError), transaction.atomic():
            twin.save()


@pytest.mark.parametrize(
    ("amount", "size"),
    [(2**24, 8), (2**24 + 1, 16), (-0.5, 8), (0.1, 16), (nan, 8), (inf, 8), (1e300, 16)],
)
def test_amounts_are_shortened_only_if_that_changes_none(world, amount, size):
    amounts = pd.DataFrame({"1250": [amount, 0.3, 5.0], "2110": [7.0, nan, -2.0]})
    with world.scope():
        layout, packed = pack(amounts)
        assert [len(run) for run in packed] == [size, 16, 8]
        found = unpack(pd.Series([layout.pk] * 3), pd.Series(packed, dtype=object))
    np.testing.assert_array_equal(found.to_numpy(), amounts.to_numpy())
