"""The results that depend on peers move from the ratings' rows to sheets, and tables get parts."""

from typing import Any

import config.documents
import django.db.models.deletion
import numpy as np
from django.db import migrations, models
from django.db.migrations.exceptions import IrreversibleError

_BLOCKS = ("solvency", "activity", "efficiency")
NUMBERS = [
    *("distance", "distance_rating", "concentration", *(f"{key}_rating" for key in _BLOCKS)),
    *("value_added_rating", "value_added_yearly", "value_added_long_run"),
    *("wc_current_assets_change", "wc_liabilities_change"),
    *("wc_current_assets_change_ratio", "wc_liabilities_change_ratio"),
    *("wc_rating_before", "wc_rating_after", "wc_correlation"),
]
WHOLES = [
    *("risk_class", "peer_rank", "peer_count"),
    *(f"{key}_{what}" for key in _BLOCKS for what in ("class", "rank")),
    *("value_added_level", "value_added_own_level", "wc_level_after"),
]
TEXTS = [
    *("peer_reason", "clipped_indicators", "filled_indicators", "benchmark"),
    *("value_added_verdict", "value_added_reason", "wc_sample", "wc_reason"),
]
RECORD = np.dtype(
    [
        ("company_id", "<i8"),
        *((name, "<f8") for name in NUMBERS),
        *((name, "<f4") for name in WHOLES),
        *((name, "<u2") for name in TEXTS),
    ]
)


def tune_storage(apps: Any, editor: Any) -> None:
    """Floats do not compress, and the ratings' rows are no longer rewritten in place."""
    if editor.connection.vendor == "postgresql":
        for column in ("packed", "words"):
            editor.execute(f"ALTER TABLE ratings_peersheet ALTER {column} SET STORAGE EXTERNAL")
        editor.execute("ALTER TABLE ratings_rating RESET (fillfactor)")


def fill_sheets(apps: Any, editor: Any) -> None:
    ratings, sheets = (apps.get_model("ratings", n)._base_manager for n in ("Rating", "PeerSheet"))
    for where in ratings.values("organisation_id", "group_id", "period").distinct():
        rows = list(ratings.filter(**where).order_by("company").values_list(*RECORD.names or ()))
        for start in range(0, len(rows), 128):
            held, texts = rows[start : start + 128], -len(TEXTS)
            words = sorted({word for row in held for word in row[texts:]})
            coded = [(*row[:texts], *map(words.index, row[texts:])) for row in held]
            records = np.array(coded, RECORD)
            packed = b"".join(records[name].tobytes() for name in RECORD.names or ())
            sheets.create(**where, last_company=held[-1][0], words=words, packed=packed)


def refuse_to_lose_sheets(apps: Any, editor: Any) -> None:
    if apps.get_model("ratings", "PeerSheet")._base_manager.exists():
        raise IrreversibleError(
            "Undoing this would lose the results among peers. Restore a backup."
        )


class Migration(migrations.Migration):
    dependencies = [
        ("organisations", "0002_second_factor_and_key_expiry"),
        ("ratings", "0006_room_for_corrections"),
    ]

    operations = [
        migrations.CreateModel(
            name="PeerSheet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period", models.CharField(max_length=6)),
                ("last_company", models.BigIntegerField()),
                ("words", config.documents.DocumentField()),
                ("packed", models.BinaryField()),
                (
                    "group",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="ratings.peergroup",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="organisations.organisation",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("group", "period", "last_company"), name="one_sheet"
                    )
                ],
            },
        ),
        migrations.RemoveConstraint("grouptable", "one_table"),
        migrations.AddField("grouptable", "part", models.PositiveIntegerField(default=0)),
        migrations.AddConstraint(
            "grouptable",
            models.UniqueConstraint(fields=("group", "period", "part"), name="one_part"),
        ),
        migrations.RunPython(tune_storage, migrations.RunPython.noop),
        migrations.RunPython(fill_sheets, migrations.RunPython.noop),
        *(migrations.RemoveField("rating", name) for name in (*NUMBERS, *WHOLES, *TEXTS)),
        migrations.RunPython(migrations.RunPython.noop, refuse_to_lose_sheets),
    ]
