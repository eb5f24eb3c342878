"""Converts a chart to shapes for `chart.typ`, in fractions of the plot from its lower left."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from html import unescape
from itertools import groupby, pairwise
from typing import Any

from companies.common.pdf.axes import Axis
from companies.common.ui.charts import Chart, Part

_BAR_WIDTH = 0.7


def draw(chart: Chart) -> Part:
    """Return the chart's ticks, shapes and legend. Bars at the same position are stacked."""
    bars = list(_stacked([series for series in chart.data if series["type"] == "bar"]))
    lines = [series for series in chart.data if series["type"] == "scatter"]
    shapes = [*chart.layout.get("shapes", []), *bars]
    x, y = (
        Axis.over(_extent(name, lines, shapes), chart.layout.get(f"{name}axis", {}))
        for name in "xy"
    )
    if bars and all(bar["y1"] >= 0 for bar in bars):
        y = replace(y, low=0, ticks={at: text for at, text in y.ticks.items() if at >= 0})
    named = [series for series in chart.data if chart.layout.get("showlegend") and "name" in series]
    return {
        "summary": chart.summary,
        "x_ticks": [(x.share(at), unescape(text)) for at, text in x.ticks.items()],
        "y_ticks": [(y.share(at), unescape(text)) for at, text in y.ticks.items()],
        "has_grid": chart.layout.get("yaxis", {}).get("showgrid", True),
        "areas": [_area(shape, x, y) for shape in shapes if shape["type"] == "rect"],
        "strokes": [
            *(_stroke(_corners(s, x, y), s["line"]) for s in shapes if s["type"] == "line"),
            *(stroke for series in lines for stroke in _strokes(series, x, y)),
        ],
        "marks": [mark for series in lines for mark in _marks(series, x, y)],
        "legend": [(unescape(s["name"]), _nth(s["marker"]["color"], 0)) for s in named],
    }


def _nth(option: Any, index: int) -> Any:
    """Return an option's value for one point. It may be given per point, or once for all."""
    return option[index] if isinstance(option, list) else option


def _stacked(all_series: list[Part]) -> Iterator[Part]:
    tops: dict[float, float] = defaultdict(float)
    places = sorted({place for series in all_series for place in series["x"]})
    half = _BAR_WIDTH / 2 * min((b - a for a, b in pairwise(places)), default=1)
    for series in all_series:
        for index, (place, height) in enumerate(zip(series["x"], series["y"], strict=True)):
            if height:
                bottom, tops[place] = tops[place], tops[place] + height
                box = {"x0": place - half, "x1": place + half, "y0": bottom, "y1": tops[place]}
                yield box | {"type": "rect", "fillcolor": _nth(series["marker"]["color"], index)}


def _extent(name: str, lines: list[Part], shapes: list[Part]) -> list[float]:
    placed = (shape for shape in shapes if shape.get(f"{name}ref") != "paper")
    ends = [shape[name + end] for shape in placed for end in "01"]
    return ends + [value for series in lines for value in series[name] if value is not None]


def _corners(shape: Part, x: Axis, y: Axis) -> list[tuple[float, float]]:
    def along(name: str, axis: Axis, end: str) -> float:
        value: float = shape[name + end]
        return value if shape.get(f"{name}ref") == "paper" else axis.share(value)

    return [(along("x", x, end), along("y", y, end)) for end in "01"]


def _area(shape: Part, x: Axis, y: Axis) -> Part:
    return {"corners": _corners(shape, x, y), "colour": shape["fillcolor"]}


def _stroke(points: list[tuple[float, float]], look: Part) -> Part:
    style = {"colour": look["color"], "width": look["width"], "is_dashed": "dash" in look}
    return style | {"points": points}


def _strokes(series: Part, x: Axis, y: Axis) -> Iterator[Part]:
    """Yield the segments of a series' line, which breaks at each unknown value."""
    points = zip(series["x"], series["y"], strict=True)
    for is_known, run in groupby(points, lambda point: point[1] is not None):
        if is_known and "lines" in series["mode"]:
            yield _stroke([(x.share(a), y.share(b)) for a, b in run], series["line"])


def _marks(series: Part, x: Axis, y: Axis) -> Iterator[Part]:
    marker = {"symbol": "circle"} | series["marker"]
    for index, (a, b) in enumerate(zip(series["x"], series["y"], strict=True)):
        if b is not None and "markers" in series["mode"]:
            look = {name: _nth(marker[name], index) for name in ("color", "size", "symbol")}
            yield look | {"at": (x.share(a), y.share(b))}
