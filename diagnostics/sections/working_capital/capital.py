"""A company's working capital: its strategy, and how far it is from the optimum."""

from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.working_capital.advice import own_surfaces, strategies
from diagnostics.methods.working_capital.surfaces import Surface
from diagnostics.sections.working_capital.charts import Equation, equation

_NEGLIGIBLE = 0.0005
# A title, the actual value and the optimal one.
Quantity = tuple[str, float, float]


class Capital:
    """A company's working capital, in arrays with a value for each filing up to the open one."""

    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.rating = dossier, dossier.rating
        self.rules = dossier.methodology.working_capital
        self.rows = np.arange(dossier.row + 1)
        self.periods = dossier.periods[: dossier.row + 1]
        self.balances = dossier.history.balances.take(self.rows)
        self.first, self.second = self.balances.first, self.balances.second
        self.strategy = strategies(self.first, self.second, self.rules)[-1]
        self.is_advised = bool(self.rating and not self.rating.wc_reason)

    def stored(self, column: str) -> np.ndarray:
        ratings = {rating.period: rating for rating in self.dossier.ratings_to_date}
        codes = self.dossier.period_codes[: len(self.rows)]
        return np.array([getattr(ratings.get(code), column, None) for code in codes], dtype=float)

    @cached_property
    def best_assets(self) -> np.ndarray:
        return self.balances.current_assets + self.stored("wc_current_assets_change")

    @cached_property
    def best_liabilities(self) -> np.ndarray:
        return self.balances.current_liabilities + self.stored("wc_liabilities_change")

    @property
    def best_shares(self) -> tuple[float, float]:
        assets = self.best_assets[-1]
        return assets / (assets + self.balances.non_current_assets[-1]), self.best_liabilities[
            -1
        ] / assets

    @cached_property
    def surface(self) -> Surface | None:
        if self.rating and self.rating.wc_sample == "own":
            rows, ratings = (
                self.dossier.history.group_rows(self.rows),
                self.stored("value_added_rating"),
            )
            return own_surfaces(rows, self.balances, ratings, self.rules)[self.dossier.row]
        return self.dossier.group_fit.fitted.parameters.surface if self.dossier.group_fit else None

    @property
    def is_extrapolated(self) -> bool:
        """Return whether the optimum lies where the surface has no filings to rest on."""
        if not (self.is_advised and self.surface):
            return False
        ranges = (self.surface.first_range, self.surface.second_range)
        return any(
            not low - 1e-9 <= x <= high + 1e-9
            for x, (low, high) in zip(self.best_shares, ranges, strict=True)
        )

    @property
    def equation(self) -> Equation | None:
        return equation(self.surface) if self.surface else None

    def sentence(self) -> str:
        rating = self.rating
        if rating is None:
            return _("This filing has not been rated yet.")
        if rating.wc_reason:
            reason = labels.REASONS[rating.wc_reason]
            return _("There is no advice on working capital: %(reason)s.") % {"reason": reason}
        gaps = [
            self._gap(
                "wc_current_assets_change",
                _("Current assets are about %(amount)s above the optimum."),
                _("Current assets are about %(amount)s below the optimum."),
            ),
            self._gap(
                "wc_liabilities_change",
                _("Current liabilities are about %(amount)s above the optimum."),
                _("Current liabilities are about %(amount)s below the optimum."),
            ),
        ]
        return " ".join(filter(None, gaps)) or _("Working capital is at its optimum.")

    def _gap(self, column: str, above: str, below: str) -> str:
        change, share = (getattr(self.rating, name) for name in (column, f"{column}_ratio"))
        if abs(share) < _NEGLIGIBLE:
            return ""
        return (above if change < 0 else below) % {"amount": formats.money(abs(change))}

    def quantities(self) -> tuple[list[Quantity], list[Quantity]]:
        """Return the amounts and the ratios, each with its actual and its optimal value."""
        now, (best_first, best_second) = self.balances, self.best_shares
        before, after = (self.stored(f"wc_rating_{when}")[-1] for when in ("before", "after"))
        amounts = [
            (_("Current assets"), now.current_assets[-1], self.best_assets[-1]),
            (_("Current liabilities"), now.current_liabilities[-1], self.best_liabilities[-1]),
        ]
        ratios = [
            (_("π₁ = current assets / total assets"), self.first[-1], best_first),
            (_("π₂ = current liabilities / current assets"), self.second[-1], best_second),
            (_("Value-added rating"), before, after),
        ]
        return amounts, ratios

    def comparison(self) -> list[tuple[str, str, str, str]]:
        """Format each quantity's title, its actual value, its optimal one, and the difference."""
        amounts, ratios = self.quantities()
        return [
            (
                title,
                formats.amount(a),
                formats.amount(b),
                formats.signed(formats.percent(b / a - 1 if a else 0)),
            )
            for title, a, b in amounts
        ] + [
            (
                title,
                formats.number(a, 3),
                formats.number(b, 3),
                formats.signed(formats.number(b - a, 3)),
            )
            for title, a, b in ratios
        ]

    def history_charts(self) -> list[tuple[str, charts.Chart]]:
        if len(self.rows) < 2 or np.isnan(self.best_assets).all():
            return []
        now, rating, level = (
            self.balances,
            self.stored("value_added_rating"),
            self.stored("value_added_level"),
        )
        pairs = [
            (_("Current assets"), now.current_assets, self.best_assets, formats.amount),
            (
                _("Current liabilities"),
                now.current_liabilities,
                self.best_liabilities,
                formats.amount,
            ),
            (
                _("Value-added rating"),
                rating,
                self.stored("wc_rating_after"),
                lambda v: formats.number(v, 3),
            ),
            (_("Level for the year"), level, self.stored("wc_level_after"), formats.number),
        ]
        axis = charts.period_axis(self.periods, 6)
        return [
            (
                title,
                charts.Chart(
                    title,
                    [
                        charts.line(
                            self.periods,
                            values,
                            charts.dated(self.periods, values, spell),
                            colour=colour,
                            name=name,
                        )
                        for name, values, colour in (
                            (_("Actual"), actual, "--accent"),
                            (_("Optimal"), best, "--normal"),
                        )
                    ],
                    {
                        "showlegend": True,
                        "xaxis": axis,
                        "yaxis": {"range": [0.5, 6.5], "dtick": 1}
                        if actual is level
                        else {"tickformat": ",~r"},
                    },
                ),
            )
            for title, actual, best, spell in pairs
        ]
