"""Each sheet names its columns. The stored ones all have those of release 0.1.0."""

from typing import Any

from django.db import migrations, models
from django.db.migrations.exceptions import IrreversibleError

_COLUMNS = {
    "<i8": "company_id",
    "<f8": """distance distance_rating concentration solvency_rating activity_rating
        efficiency_rating value_added_rating value_added_yearly value_added_long_run
        wc_current_assets_change wc_liabilities_change wc_current_assets_change_ratio
        wc_liabilities_change_ratio wc_rating_before wc_rating_after wc_correlation""",
    "<f4": """risk_class peer_rank peer_count solvency_class solvency_rank activity_class
        activity_rank efficiency_class efficiency_rank value_added_level value_added_own_level
        wc_level_after""",
    "<u2": """peer_reason clipped_indicators filled_indicators benchmark value_added_verdict
        value_added_reason wc_sample wc_reason""",
}
RELEASED = " ".join(f"{name}:{kind}" for kind, names in _COLUMNS.items() for name in names.split())


def refuse_to_lose_sheets(apps: Any, editor: Any) -> None:
    if apps.get_model("ratings", "PeerSheet")._base_manager.exists():
        raise IrreversibleError(
            "Undoing this would lose the results among peers. Restore a backup."
        )


class Migration(migrations.Migration):
    dependencies = [("ratings", "0007_peer_sheets")]

    operations = [
        migrations.AddField(
            "peersheet", "columns", models.TextField(default=RELEASED), preserve_default=False
        ),
        migrations.RunPython(migrations.RunPython.noop, refuse_to_lose_sheets),
    ]
