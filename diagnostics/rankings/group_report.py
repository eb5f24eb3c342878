"""A peer group's fit and distribution, in words and charts."""

from dataclasses import dataclass
from functools import cached_property
from math import nan

from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.labels import BLOCKS, RISK_CLASSES
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.concentration import Shape, shape_of
from diagnostics.methods.peer_rating.fit import BlockFit, Drop, Dropped
from diagnostics.methods.peers.group_summary import BlockSummary
from diagnostics.ratings.models import GroupFit
from diagnostics.ratings.wording import title_of
from diagnostics.wording import format_value


@dataclass(frozen=True)
class UsedIndicator:
    title: str
    median: str
    cap: str
    coefficient: str


@dataclass(frozen=True)
class GroupReport:
    stored: GroupFit
    block: str
    methodology: Methodology

    @cached_property
    def summary(self) -> BlockSummary | None:
        return self.stored.block_summary(self.block)

    @property
    def block_fit(self) -> BlockFit | None:
        return self.stored.fit.blocks.get(self.block)

    @property
    def indicators(self) -> tuple[str, ...]:
        return self.methodology.peers.blocks.get(
            self.block, tuple(self.methodology.peers.indicators)
        )

    @property
    def used_keys(self) -> list[str]:
        return self.block_fit.indicators if self.block_fit else []

    def used(self) -> list[UsedIndicator]:
        fit, block, catalogue = self.stored.fit, self.block_fit, self.methodology.catalogue
        if block is None:
            return []
        return [
            UsedIndicator(
                title_of(key),
                format_value(catalogue[key], fit.medians.get(key, nan)),
                format_value(catalogue[key], fit.best(key)),
                formats.significant(block.coefficients[index]) if block.coefficients else "",
            )
            for index, key in enumerate(block.indicators)
        ]

    def dropped(self) -> list[tuple[str, str]]:
        drops = (drop for drop in self.stored.fit.dropped if drop.indicator in self.indicators)
        return [(title_of(drop.indicator), _why_dropped(drop)) for drop in drops]

    def blocks(self) -> list[tuple[str, str, BlockSummary | None]]:
        return [(key, str(title), self.stored.block_summary(key)) for key, title in BLOCKS.items()]

    def classes(self) -> list[tuple[int, int, int]]:
        """List each risk class with its count, and its bar's length in percent of the longest."""
        counts = self.summary.class_counts if self.summary else []
        return [
            (number, count, round(100 * count / max(counts)))
            for number, count in zip(RISK_CLASSES, counts, strict=False)
        ]

    def shape(self) -> str:
        assert self.summary
        return {
            Shape.LOGARITHMIC: _("The companies bunch at the risky end of the scale."),
            Shape.EVEN: _("The companies are spread evenly from the safe end to the risky one."),
            Shape.EXPONENTIAL: _("The companies bunch at the safe end of the scale."),
        }[shape_of(self.summary.concentration, self.methodology.peers.even_within)]

    def concentration_chart(self) -> Chart:
        assert self.summary
        places, ratings = self.summary.places, self.summary.ratings
        count, worst = places[-1], ratings[-1] or 1
        hover = [
            _("Place %(place)s: rating %(rating)s")
            % {"place": formats.number(place), "rating": formats.number(rating, 3)}
            for place, rating in zip(places, ratings, strict=True)
        ]
        even = charts.guide([1, count], [1 / count, 1], name=_("An even spread"))
        actual = charts.line(
            places,
            [rating / worst for rating in ratings],
            hover,
            name=_("Rating / the worst rating"),
            mode="lines" if count > 30 else "lines+markers",
        )
        layout = {
            "showlegend": True,
            "xaxis": {"title": {"text": _("Place")}, "showgrid": False, "tickformat": ",d"},
            "yaxis": {"range": [0, 1.05], "dtick": 0.25},
        }
        return Chart(self.shape(), [even, actual], layout)


def _why_dropped(drop: Drop) -> str:
    if drop.reason == Dropped.COLLINEAR:
        return _("It repeats “%(rival)s”: their correlation is %(r)s.") % {
            "rival": title_of(drop.rival),
            "r": formats.number(drop.correlation or 0, 2),
        }
    if drop.reason == Dropped.CONSTANT:
        return _("Once outliers are clipped, it is the same for every company.")
    return _("It is known for under half of the companies.")
