"""The crisis test of one company: each check against its threshold, and the vector's length."""

from functools import cached_property
from math import isnan, sqrt

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.dossier.dossier import Dossier
from diagnostics.labels import STATUSES
from diagnostics.methods.crisis.checks import Check, Status
from diagnostics.methods.indicators.built_in import Scale
from diagnostics.wording import format_limit, show_against

_COLOURS = {status: f"--{status.value.replace('_', '-')}" for status in Status}


class CheckCard:
    def __init__(self, dossier: Dossier, check: Check) -> None:
        self._dossier, self._check = dossier, check
        self._values = values = dossier.history.checked[check.indicator].to_numpy()
        self.key, self.title = check.indicator, dossier.title(check.indicator)
        catalogue, row = dossier.methodology.catalogue, dossier.row
        self.shown = show_against(check, values[row], dossier.history.span, row, catalogue)
        self.threshold = format_limit(catalogue[self.key], check.threshold)
        self.comparison = check.comparison
        outcome = "passed" if check.passes(values)[dossier.row] else "failed"
        self.outcome = "unknown" if isnan(values[dossier.row]) else outcome

    @cached_property
    def chart(self) -> Chart | None:
        has_history = len(self._values) > 1 and not np.isnan(self._values).all()
        return _check_chart(self._dossier, self._check, self._values) if has_history else None


def check_cards(dossier: Dossier) -> list[CheckCard]:
    return [CheckCard(dossier, check) for check in dossier.methodology.crisis.checks]


def _check_chart(dossier: Dossier, check: Check, values: np.ndarray) -> Chart:
    """Chart a check over time. A value off the scale is a triangle at the edge it lies beyond."""
    basis, catalogue = dossier.history.span, dossier.methodology.catalogue
    shown = [show_against(check, v, basis, row, catalogue) for row, v in enumerate(values)]
    on_scale = np.append(values[np.isfinite(values)], check.threshold)
    margin = 0.15 * (np.ptp(on_scale) or abs(check.threshold) or 1)
    drawn = np.clip(values, on_scale.min() - margin, on_scale.max() + margin)
    hover = [f"{formats.period(p)}: {text}" for p, text in zip(dossier.periods, shown, strict=True)]
    markers = {
        "color": np.where(check.passes(values), "--normal", "--crisis").tolist(),
        "symbol": np.select(
            [values == np.inf, values == -np.inf], ["triangle-up", "triangle-down"], "circle"
        ).tolist(),
        "size": marker_sizes(dossier, 6),
        "line": {"width": 0},
        "opacity": 1,
    }
    joined: charts.Part = {
        "line": {"color": "--chart-line", "width": 1.5},
        "mode": "lines",
        "hoverinfo": "skip",
    }
    is_percent = catalogue[check.indicator].scale is Scale.PERCENT
    return Chart(
        _("%(indicator)s over time, against its threshold")
        % {"indicator": dossier.title(check.indicator)},
        [
            charts.line(dossier.periods, values, [], **joined),
            charts.line(dossier.periods, drawn, hover, mode="markers", marker=markers),
        ],
        {
            "xaxis": charts.period_axis(dossier.periods, 4),
            "yaxis": {"nticks": 4, "tickformat": ".1~%" if is_percent else ",~g"},
            "shapes": [charts.level(check.threshold)],
        },
    )


def marker_sizes(dossier: Dossier, size: int) -> list[int]:
    return [size + 5 * (row == dossier.row) for row in range(len(dossier.periods))]


def length_chart(dossier: Dossier) -> Chart | None:
    crisis, rules = dossier.history.crisis, dossier.methodology.crisis
    if len(crisis) < 2 or crisis["crisis_length"].isna().all():
        return None
    hover = [
        _("%(period)s: %(status)s<br>Length %(length)s; %(passed)s of %(assessed)s checks pass")
        % {
            "period": formats.period(period),
            "status": STATUSES[row["crisis_status"]],
            "length": formats.number(sqrt(row["crisis_passed"]), 2),
            "passed": row["crisis_passed"],
            "assessed": row["crisis_assessed"],
        }
        for period, row in zip(dossier.periods, crisis.to_dict("records"), strict=True)
    ]
    markers = {
        "color": crisis["crisis_status"].map(_COLOURS).tolist(),
        "size": marker_sizes(dossier, 8),
        "opacity": 1,
    }
    line = {"color": "--chart-line", "width": 2}
    best = len(rules.checks)
    return Chart(
        _("The length of the evaluation vector over time, with episodes shaded"),
        [charts.line(dossier.periods, crisis["crisis_length"], hover, marker=markers, line=line)],
        {
            "xaxis": charts.period_axis(dossier.periods, 8),
            "yaxis": {
                "range": [-0.15, sqrt(best) + 0.2],
                "tickvals": [sqrt(passed) for passed in range(best + 1)],
                "tickformat": ".2f",
            },
            "shapes": [
                charts.band(e.first - 0.5, e.last + 0.5, f"{_COLOURS[e.status]}-soft")
                for e in dossier.episodes
            ],
        },
    )
