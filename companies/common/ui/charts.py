"""Chart descriptions for `static/charts.js`, which draws them with Plotly.

A colour is the name of a design token, such as "--crisis". Text from users must pass through
`text`, since Plotly reads a few HTML tags in labels.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from math import isfinite, nan
from typing import Any

from companies.common.ui import formats
from companies.statements.periods import QUARTERS_IN_YEAR, quarter_of, year_of

Part = dict[str, Any]
_DASHED = {"color": "--muted", "width": 1, "dash": "dash"}


@dataclass(frozen=True)
class Chart:
    """A Plotly chart. Screen readers read out its `summary`."""

    summary: str
    data: list[Part]
    layout: Part = field(default_factory=dict)


def text(label: str) -> str:
    return escape(label, quote=False)


def points(values: Iterable[float]) -> list[float | None]:
    return [float(value) if isfinite(value) else None for value in values]


def column(rows: Iterable[object], name: str) -> list[float]:
    """Return one attribute of each row, with NaN for None."""
    return [nan if (value := getattr(row, name)) is None else value for row in rows]


def dated(
    periods: Sequence[int], values: Iterable[float], spell: Callable[[float], str]
) -> list[str]:
    """Return hover labels for a series over time."""
    pairs = zip(periods, values, strict=True)
    return [f"{formats.period(p)}: {spell(value)}" if isfinite(value) else "" for p, value in pairs]


def _series(x: Sequence[Any], y: Iterable[float], hover: Sequence[str]) -> Part:
    return {"x": list(x), "y": points(y), "hovertext": list(hover), "hoverinfo": "text"}


def line(
    x: Sequence[Any],
    y: Iterable[float],
    hover: Sequence[str],
    colour: str = "--accent",
    **style: Any,
) -> Part:
    look = {"line": {"color": colour, "width": 2}, "marker": {"color": colour, "size": 6}}
    return {"type": "scatter", "mode": "lines+markers"} | _series(x, y, hover) | look | style


def bars(
    x: Sequence[Any], y: Iterable[float], hover: Sequence[str], colour: str = "--series-1"
) -> Part:
    return {"type": "bar", "marker": {"color": colour}} | _series(x, y, hover)


def guide(x: Sequence[float], y: Sequence[float], **style: Any) -> Part:
    """Return a dashed line to compare a series with."""
    return line(x, y, [], mode="lines", hoverinfo="skip", line=_DASHED, **style)


def level(y: float) -> Part:
    """Return a dashed line across the chart, as for a threshold."""
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": _DASHED}


def band(first: float, last: float, colour: str) -> Part:
    """Return shading over a range of the horizontal axis."""
    box = {"type": "rect", "yref": "paper", "x0": first, "x1": last, "y0": 0, "y1": 1}
    return box | {"fillcolor": colour, "line": {"width": 0}, "layer": "below"}


def stripe(low: float, high: float, colour: str, label: str = "") -> Part:
    """Return shading over a range of the vertical axis."""
    box = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": low, "y1": high}
    caption = {"text": label, "textposition": "middle left", "padding": 6, "font": {"size": 10}}
    return box | {"fillcolor": colour, "line": {"width": 0}, "layer": "below", "label": caption}


def period_axis(periods: Sequence[int], most_labels: int = 6) -> Part:
    """Return a time axis positioned by period, so that a gap in the filings shows as one."""
    first, last = min(periods), max(periods)
    if last - first <= QUARTERS_IN_YEAR and any(quarter_of(p) < 4 for p in periods):
        ticks = {period: formats.period(period) for period in periods}
    else:
        quarterly = any(quarter_of(period) < 4 for period in periods)
        marked = (p for p in range(first, last + 1) if quarter_of(p) == (1 if quarterly else 4))
        ticks = {period: str(year_of(period)) for period in marked}
    shown = list(ticks)[:: -(-len(ticks) // most_labels)]
    return {
        "tickvals": shown,
        "ticktext": [ticks[period] for period in shown],
        "range": [first - 1, last + 1],
        "showgrid": False,
    }
