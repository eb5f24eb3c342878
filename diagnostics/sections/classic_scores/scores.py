"""A company's classic scores, side by side."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.classic_scores.scores import SCORES, Zones
from diagnostics.methods.indicators.built_in import Indicator
from diagnostics.wording import Shown, describe_zones, show


@dataclass(frozen=True)
class ScoreCard:
    key: str
    title: str
    shown: Shown
    zone: str
    bounds: str
    chart: Chart | None


class Scores:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.zones = dossier, dossier.methodology.zones
        self.values = {key: score.values(dossier.history.trailing) for key, score in SCORES.items()}
        self.now = {key: self.zones[key].of(v)[dossier.row] for key, v in self.values.items()}

    def sentence(self) -> str:
        zones = [zone for zone in self.now.values() if zone]
        if not zones:
            return _("No classic score can be computed from this filing.")
        counts = {"bad": zones.count("bad"), "grey": zones.count("grey"), "known": len(zones)}
        template = _("Classic scores that show risk: %(bad)s of %(known)s. Undecided: %(grey)s.")
        return template % counts

    def cards(self) -> list[ScoreCard]:
        return [self._card(score, self.zones[key]) for key, score in SCORES.items()]

    def _card(self, score: Indicator, zones: Zones) -> ScoreCard:
        values, row = self.values[score.key], self.dossier.row
        return ScoreCard(
            score.key,
            _(score.title),
            show(score, values[row], self.dossier.history.trailing, row),
            self.now[score.key],
            describe_zones(zones),
            self._chart(score, zones) if np.isfinite(values).any() else None,
        )

    def _chart(self, score: Indicator, zones: Zones) -> Chart:
        values, periods = self.values[score.key], self.dossier.periods
        bounds = [
            zones.bad_below,
            zones.bad_below if zones.grey_up_to is None else zones.grey_up_to,
        ]
        shown = np.append(values[np.isfinite(values)], bounds)
        margin = 0.2 * (np.ptp(shown) or 1)
        ends = [shown.min() - margin, *bounds, shown.max() + margin]
        colours = ("--crisis-soft", "--unknown-soft", "--normal-soft")
        hover = charts.dated(periods, values, lambda value: formats.number(value, 2))
        return Chart(
            _("%(indicator)s over time") % {"indicator": _(score.title)},
            [charts.line(periods, values, hover, colour="--ink")],
            {
                "xaxis": charts.period_axis(periods, 4),
                "yaxis": {"range": [ends[0], ends[-1]], "nticks": 4, "showgrid": False},
                "shapes": [
                    charts.stripe(*zone) for zone in zip(ends, ends[1:], colours, strict=False)
                ],
            },
        )
