"""Lays out the main results as a table for a terminal."""

from typing import Any, BinaryIO

import pandas as pd

from companies.statements.notices import excerpt
from config.cli.console import gettext as _
from config.cli.console import printable
from diagnostics.methods.results import REASONS
from diagnostics.methods.titles import STATUSES

_NAME_WIDTH = 40


def _cells(row: dict[Any, Any]) -> list[str]:
    def figure(name: str, spelling: str) -> str:
        return "–" if pd.isna(row[name]) else format(row[name], spelling)

    rank = f"{row['peer_rank']}/{row['peer_count']}"
    return [
        *(row["company"], excerpt(row["name"], _NAME_WIDTH), row["industry"], row["period"]),
        *(_(STATUSES[row["crisis_status"]]), f"{row['crisis_passed']}/{row['crisis_assessed']}"),
        *(figure("risk_score", ".1f"), figure("risk_grade", "d")),
        *(figure("value_added_rating", ".2f"), figure("dynamics_similarity", ".0%")),
        *(figure("altman_z2", ".2f"), figure("distance_rating", ".3f"), figure("risk_class", "d")),
        _(REASONS[row["peer_reason"]]) if row["peer_reason"] else rank,
    ]


def write_table(results: pd.DataFrame, output: BinaryIO) -> None:
    headers = [_("Company"), _("Name"), _("Industry"), _("Period"), _("Status"), _("Checks")]
    headers += [_("Risk score"), _("Grade")]
    headers += [_("Value added"), _("Dynamics"), "Z″", _("Rating"), _("Risk class"), _("Rank")]
    rows = [headers, *([printable(c) for c in _cells(row)] for row in results.to_dict("records"))]
    output.write(aligned(rows).encode())


def aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return "".join(f"{line.rstrip()}\n" for line in lines)
