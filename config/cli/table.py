"""The main results, laid out for a terminal."""

from typing import Any, BinaryIO

import pandas as pd

from companies.statements.notices import excerpt
from config.cli.console import gettext as _
from config.cli.console import printable

_NAME_WIDTH = 40
_WORDS = {
    "crisis": _("Crisis"),
    "pre_crisis": _("Pre-crisis"),
    "normal": _("Normal"),
    "unknown": _("Too little data"),
    "no_industry": _("no industry code"),
    "too_few_peers": _("too few companies to compare"),
    "too_few_indicators": _("too few indicators are known"),
    "identical_peers": _("no indicator tells the companies apart"),
}


def _cells(row: dict[Any, Any]) -> list[str]:
    described = [row["company"], excerpt(row["name"], _NAME_WIDTH), row["industry"], row["period"]]
    crisis = [_WORDS[row["crisis_status"]], f"{row['crisis_passed']}/{row['crisis_assessed']}"]
    if row["peer_reason"]:
        return [*described, *crisis, "–", "–", _WORDS[row["peer_reason"]]]
    rank = f"{row['peer_rank']}/{row['peer_count']}"
    return [*described, *crisis, f"{row['distance_rating']:.3f}", str(row["risk_class"]), rank]


def write_table(results: pd.DataFrame, output: BinaryIO) -> None:
    headers = [_("Company"), _("Name"), _("Industry"), _("Period"), _("Status"), _("Checks")]
    headers += [_("Rating"), _("Risk class"), _("Rank")]
    rows = [headers, *([printable(c) for c in _cells(row)] for row in results.to_dict("records"))]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        line = "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        output.write(f"{line.rstrip()}\n".encode())
