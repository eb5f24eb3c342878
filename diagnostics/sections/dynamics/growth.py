"""A company's growth rates against the healthy order."""

from dataclasses import dataclass
from math import isfinite, isnan

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.dynamics.growth_order import GrowthOrder
from diagnostics.methods.dynamics.similarity import Comparison, reference_dynamics, yearly_growth
from diagnostics.methods.numerics import competition_ranks
from diagnostics.sections.dynamics.order_graph import Graph, draw_order
from diagnostics.wording import Shown, show


@dataclass(frozen=True)
class Priority:
    key: str
    place: int
    before: Shown
    now: Shown
    growth: str
    priority: float
    is_harmful: bool
    should_fall: bool


def _format_growth(rate: float) -> str:
    if isnan(rate):
        return _("left out")
    if isfinite(rate):
        return formats.signed(formats.percent(rate - 1, 0 if abs(rate - 1) >= 0.1 else 1))
    return _("up from zero") if rate > 0 else _("down from zero")


class Dynamics:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.row, history = dossier, dossier.row, dossier.history
        rules, self.falling = dossier.methodology.dynamics, dossier.methodology.falling
        self.order = GrowthOrder(rules.chains)
        self.results = reference_dynamics(history.indicators, history.timeline, rules, self.falling)
        self.rates = yearly_growth(history.indicators, history.timeline, self.order)
        self.comparison = Comparison(self.rates, self.order)
        self.reason = self.results["dynamics_reason"][self.row]
        self.similarity = self.results["dynamics_similarity"][self.row]

    def sentence(self) -> str:
        if self.reason:
            return _("Growth cannot be judged: %(reason)s.") % {
                "reason": labels.REASONS[self.reason]
            }
        matches = _("Its growth over the year matches the healthy order by %(share)s.") % {
            "share": formats.percent(self.similarity, 0)
        }
        key = self.results["dynamics_bottleneck"][self.row]
        if not key:
            return matches + " " + _("No indicator holds it back.")
        lags = (
            _("The first bottleneck is “%(indicator)s” (%(growth)s), which should be lower.")
            if self.order.should_fall(key, key in self.falling)
            else _("The first bottleneck is “%(indicator)s” (%(growth)s), which should be higher.")
        )
        growth = _format_growth(self.rates[key][self.row])
        return f"{matches} {lags % {'indicator': self.dossier.title(key), 'growth': growth}}"

    @property
    def distance(self) -> tuple[int, int]:
        d, cells = self.comparison.distance()
        return int(d[self.row]), int(cells[self.row])

    def priorities(self) -> list[Priority]:
        earlier, history = self.dossier.row_year_ago, self.dossier.history
        if earlier is None:
            return []
        found = {
            k: v
            for k, v in self.comparison.priorities().items()
            if not isnan(self.rates[k][self.row])
        }
        places = competition_ranks(np.array([-size[self.row] for size, _mean in found.values()]))

        def shown(key: str, row: int) -> Shown:
            indicator = history.methodology.catalogue[key]
            return show(indicator, history.indicators[key].iloc[row], history.trailing, row)

        rows = [
            Priority(
                key,
                int(place),
                shown(key, earlier),
                shown(key, self.row),
                _format_growth(self.rates[key][self.row]),
                float(size[self.row]),
                bool(self.comparison.is_harmful(key, mean, self.falling)[self.row]),
                self.order.should_fall(key, key in self.falling),
            )
            for place, (key, (size, mean)) in zip(places, found.items(), strict=True)
        ]
        return sorted(rows, key=lambda row: row.place)

    def graph(self) -> Graph:
        broken = {
            pair for pair, shortfall in self.comparison.shortfalls.items() if shortfall[self.row]
        }
        rates = {key: rate[self.row] for key, rate in self.rates.items()}
        return draw_order(
            self.order,
            {key: _format_growth(rate) for key, rate in rates.items()},
            broken,
            left_out={key for key, rate in rates.items() if isnan(rate)},
            harmful={row.key for row in self.priorities() if row.is_harmful},
            catalogue=self.dossier.methodology.catalogue,
        )

    def chart(self) -> Chart | None:
        values, periods = self.results["dynamics_similarity"], self.dossier.periods
        if np.isfinite(values).sum() < 2:
            return None
        hover = charts.dated(periods, values, lambda share: formats.percent(share, 0))
        axis = {"range": [-0.03, 1.03], "tickformat": ".0%", "dtick": 0.25}
        layout = {"xaxis": charts.period_axis(periods, 8), "yaxis": axis}
        return Chart(_("Similarity over time"), [charts.line(periods, values, hover)], layout)
