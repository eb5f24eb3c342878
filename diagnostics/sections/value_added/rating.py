"""A company's value-added rating: its terms, its levels and its record."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from companies.statements.periods import period_from_code
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier, FilingResults
from diagnostics.methods.settings.benchmarks import PRESETS
from diagnostics.methods.value_added.levels import LEVELS
from diagnostics.wording import Shown, format_value, show

_SWAMPS_THE_REST = 10


@dataclass(frozen=True)
class Term:
    key: str
    shown: Shown
    counted_as: str
    norm: str
    multiple: float | None


class ValueAdded:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.rating = dossier, dossier.rating
        self.parameters = dossier.group_fit.fitted.parameters if dossier.group_fit else None

    def sentence(self) -> str:
        rating = self.rating
        if rating is None:
            return _("This filing has not been rated yet.")
        if rating.value_added_rating is None:
            reason = labels.REASONS[rating.value_added_reason]
            return _("There is no value-added rating: %(reason)s.") % {"reason": reason}
        said = [
            _("Its value-added rating is %(rating)s, where 1 is the norm.")
            % {"rating": formats.number(rating.value_added_rating, 2)}
        ]
        if rating.value_added_level:
            level = labels.LEVELS[rating.value_added_level]
            said.append(_("For the year, that is %(level)s in its group.") % {"level": level})
        multiples = {term.key: term.multiple for term in self.terms() if term.multiple is not None}
        weakest, strongest = (end(multiples, key=multiples.__getitem__) for end in (min, max))
        if multiples[strongest] > _SWAMPS_THE_REST:
            template = _(
                "But “%(indicator)s” alone is %(times)s times its norm, so this says little."
            )
            said.append(
                template
                % {
                    "indicator": self.dossier.title(strongest),
                    "times": formats.number(multiples[strongest]),
                }
            )
        elif multiples[weakest] < 1:
            said.append(
                _("“%(indicator)s” holds it back most.")
                % {"indicator": self.dossier.title(weakest)}
            )
        return " ".join(said)

    def terms(self) -> list[Term]:
        norms = self.parameters.norms if self.parameters else None
        if norms is None:
            return []
        history, row, terms = self.dossier.history, self.dossier.row, []
        for key, norm in norms.values.items():
            indicator, values = (
                history.methodology.catalogue[key],
                history.indicators[key].to_numpy(),
            )
            value, counted = values[row], norms.clipped(key, values)[row]
            is_clipped = counted != value and not np.isnan(value)
            terms.append(
                Term(
                    key,
                    show(indicator, value, history.trailing, row),
                    format_value(indicator, counted) if is_clipped else "",
                    format_value(indicator, norm),
                    float(counted / norm) if norm > 0 and np.isfinite(counted) else None,
                )
            )
        return terms

    def source(self) -> str:
        rules, stored = self.dossier.methodology.value_added, self.dossier.group_fit
        if stored and stored.fitted.lent_norms:
            return _("The norms come from “%(name)s”.") % {"name": _(stored.fitted.benchmark)}
        if rules.preset:
            return _("The norms come from “%(name)s”.") % {"name": _(PRESETS[rules.preset].name)}
        template = _(
            "Each norm is the group's revenue-weighted mean over %(years)s years, with outliers "
            "clipped. It is raised to half the mean magnitude where losses would cancel it out."
        )
        return template % {"years": rules.norm_years}

    def years(self) -> list[FilingResults]:
        """List the last rated filing of each year to date, the latest first."""
        rated = (r for r in self.dossier.ratings_to_date if r.value_added_yearly is not None)
        return list(reversed({rating.period[:4]: rating for rating in rated}.values()))

    def chart(self) -> Chart | None:
        ratings = self.dossier.ratings_to_date
        values = charts.column(ratings, "value_added_rating")
        if np.isnan(values).all():
            return None
        periods = [period_from_code(rating.period) for rating in ratings]
        hover = charts.dated(periods, values, lambda value: formats.number(value, 2))
        layout = {"xaxis": charts.period_axis(periods, 8), "shapes": [charts.level(1)]}
        spread = self.parameters.spread if self.parameters else None
        if spread and spread.deviation > 0:
            bounds = spread.mean + spread.deviation * np.arange(-3, 4)
            bounds[0], bounds[-1] = (
                min(bounds[0], np.nanmin(values) - 0.2),
                max(bounds[-1], np.nanmax(values) + 0.2),
            )
            layout["shapes"] = [
                *(
                    charts.stripe(a, b, f"--level-{n}", str(n))
                    for n, a, b in zip(LEVELS, bounds, bounds[1:], strict=False)
                ),
                charts.level(1),
            ]
            layout["yaxis"] = {"range": [bounds[0], bounds[-1]], "showgrid": False}
        return Chart(
            _("The value-added rating over time"), [charts.line(periods, values, hover)], layout
        )
