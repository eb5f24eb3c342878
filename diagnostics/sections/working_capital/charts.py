"""The working-capital figures that the company's and the industry's pages share."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics import labels
from diagnostics.dossier.dossier import FilingResults
from diagnostics.methods.working_capital.surfaces import TERMS, Surface

_SYMBOLS = dict(zip(labels.VOLUMES, ("triangle-down", "circle", "square"), strict=True))


@dataclass(frozen=True)
class Equation:
    text: str
    terms: list[tuple[str, str, str]]


def kept_terms(surface: Surface) -> list[tuple[str, float, float]]:
    """List the terms kept in the fit, with coefficient and t-value. The intercept has no name."""
    rows = zip(TERMS, surface.coefficients, surface.t_values, strict=True)
    return [(term, beta, t) for term, beta, t in rows if beta or not term]


def equation(surface: Surface) -> Equation:
    kept = kept_terms(surface)
    signed = (
        f"{'−' if b < 0 else '+'} {formats.significant(abs(b), 4)} {term}" for term, b, _t in kept
    )
    return Equation(
        "R = " + " ".join(signed).removeprefix("+ "),
        [
            (term or _("Intercept"), formats.significant(b, 4), formats.number(t, 2))
            for term, b, t in kept
        ],
    )


def ratings_by_strategy(named: Sequence[tuple[str, FilingResults]]) -> Chart | None:
    """Plot each point's rating against its rating at the optimum. Colour shows its financing."""
    if not named:
        return None
    series = []
    for number, (financing, title) in enumerate(labels.FINANCINGS.items(), 1):
        own = [(name, r) for name, r in named if r.wc_strategy.endswith(f"/{financing}")]
        ratings = [rating for _name, rating in own]
        before, after = (
            charts.column(ratings, f"wc_rating_{when}") for when in ("before", "after")
        )
        hover = [
            f"{charts.text(name)}<br>{labels.strategy_title(rating.wc_strategy)}<br>"
            f"{formats.number(old, 3)} → {formats.number(new, 3)}"
            for (name, rating), old, new in zip(own, before, after, strict=True)
        ]
        symbols = [_SYMBOLS[rating.wc_strategy.partition("/")[0]] for rating in ratings]
        marker = {"color": f"--series-{number}", "size": 7, "symbol": symbols, "opacity": 0.8}
        series.append(
            charts.line(before, after, hover, mode="markers", marker=marker, name=str(title))
        )
    actual = charts.column([rating for _name, rating in named], "wc_rating_before")
    ends = [min(actual), max(actual)]
    same = charts.guide(ends, ends, showlegend=False)
    layout = {
        "showlegend": True,
        "hovermode": "closest",
        "xaxis": {"title": {"text": _("Actual rating")}},
        "yaxis": {"title": {"text": _("Rating at the optimum")}},
    }
    return Chart(_("Actual and optimal ratings, by strategy"), [same, *series], layout)
