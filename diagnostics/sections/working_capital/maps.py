"""A company on the plane of π₁ and π₂: the strategy map, and the fitted surface."""

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart, Part
from diagnostics import labels
from diagnostics.methods.working_capital.surfaces import height
from diagnostics.sections.working_capital.capital import Capital

_GRID = 40
_FINANCING_SHADES = ("--level-6", "--level-4", "--level-3", "--level-1")


def _axes(first: list[float], second: list[float]) -> Part:
    return {
        "hovermode": "closest",
        "xaxis": {
            "title": {"text": _("π₁, share of current assets")},
            "range": first,
            "showgrid": False,
        },
        "yaxis": {
            "title": {"text": _("π₂, financed short-term")},
            "range": second,
            "showgrid": False,
        },
    }


def _point(first: float, second: float, title: str, colour: str, symbol: str) -> Part:
    hover = f"{title}: π₁ {formats.number(first, 3)}, π₂ {formats.number(second, 3)}"
    marker = {
        "color": colour,
        "size": 12,
        "symbol": symbol,
        "line": {"color": "#fff", "width": 1.5},
    }
    return charts.line([first], [second], [hover], mode="markers", marker=marker, name=title)


def strategy_map(capital: Capital) -> Chart | None:
    known = ~np.isnan(capital.first + capital.second)
    if not known[-1]:
        return None
    rules, first, second = capital.rules, capital.first[known], capital.second[known]
    last_bound = rules.financing_bounds[-1]
    top = float(np.clip(second.max() * 1.08, 1.3 * last_bound, 2.5 * last_bound))
    xs, ys = [0, *rules.volume_bounds, 1], [0, *rules.financing_bounds, top]
    shapes = [
        charts.stripe(low, high, shade, str(title))
        for low, high, shade, title in zip(
            ys, ys[1:], _FINANCING_SHADES, labels.FINANCINGS.values(), strict=False
        )
    ]
    divider = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shapes += [
        divider | {"x0": x, "x1": x, "line": {"color": "#fff", "width": 3}} for x in xs[1:-1]
    ]
    heading = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    headings = [
        heading | {"x": (low + high) / 2, "text": str(title).replace(" ", "<br>")}
        for low, high, title in zip(xs, xs[1:], labels.VOLUMES.values(), strict=False)
    ]
    hover = [
        f"{formats.period(int(period))}: π₁ {formats.number(x, 2)}, π₂ "
        + (formats.number(y, 2) if np.isfinite(y) else _("above the scale"))
        for period, x, y in zip(np.array(capital.periods)[known], first, second, strict=True)
    ]
    drawn = second.clip(max=top * 0.98)
    now = _point(first[-1], drawn[-1], "", "--accent", "circle") | {"hovertext": hover[-1:]}
    path = charts.line(
        first.tolist(), drawn, hover, colour="--muted", line={"color": "--muted", "width": 1}
    )
    layout = _axes([0, 1], [0, top]) | {"shapes": shapes, "annotations": headings}
    layout["margin"] = {"l": 4, "r": 8, "t": 34, "b": 4}
    return Chart(
        _("The twelve strategies, and the company's path across them"), [path, now], layout
    )


def surface_chart(capital: Capital) -> Chart | None:
    surface = capital.surface
    if surface is None or not any(surface.coefficients[1:]):
        return None
    marks = []
    if np.isfinite(capital.first[-1] + capital.second[-1]):
        marks.append(_point(capital.first[-1], capital.second[-1], _("Actual"), "--ink", "circle"))
    if capital.is_advised:
        marks.append(_point(*capital.best_shares, _("Optimal"), "--normal", "diamond"))
    ranges = (surface.first_range, surface.second_range)
    # The ends of a fitted range are some peer's own figures, so they are rounded outwards.
    xs, ys = (
        np.linspace(np.floor(low * 9.5) / 10, np.ceil(high * 10.5) / 10, _GRID)
        for low, high in ranges
    )
    contours = {
        "type": "contour",
        "x": xs.tolist(),
        "y": ys.tolist(),
        "z": height(np.array(surface.coefficients), *np.meshgrid(xs, ys)).round(4).tolist(),
        "colorscale": [[0, "#f7f7fe"], [1, "#a49eee"]],
        "contours": {"showlabels": True, "labelfont": {"size": 10, "color": "--ink"}},
        "line": {"color": "#fff", "width": 1},
        "ncontours": 14,
        "showscale": False,
        "hovertemplate": "π₁ %{x:.2f}, π₂ %{y:.2f}: R %{z:.2f}<extra></extra>",
    }
    layout = _axes([xs[0], xs[-1]], [ys[0], ys[-1]]) | {"showlegend": True}
    return Chart(_("The fitted rating over π₁ and π₂"), [contours, *marks], layout)
