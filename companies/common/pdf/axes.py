"""Computes an axis's range and ticks from the same options that Plotly reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.common.ui.charts import Part

_MARGIN = 0.08


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: dict[float, str]

    @classmethod
    def over(cls, values: Sequence[float], options: Part) -> "Axis":
        low, high = options.get("range") or _padded(values or [0])
        places = options.get("tickvals") or _round_places(low, high, options)
        labels = options.get("ticktext") or [_label(place, options) for place in places]
        ticks = zip(places, labels, strict=True)
        return cls(low, high, {place: label for place, label in ticks if low <= place <= high})

    def share(self, value: float) -> float:
        """Return the value's position along the axis, clamped to between 0 and 1."""
        return round(min(max(float((value - self.low) / (self.high - self.low)), 0), 1), 5)


def _padded(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    margin = _MARGIN * (high - low) or abs(high) / 2 or 1
    return low - margin, high + margin


def _round_places(low: float, high: float, options: Part) -> list[float]:
    rough = (high - low) / options.get("nticks", 5)
    power = 10.0 ** floor(log10(rough))
    nearest = min((n * power for n in (1, 2, 5, 10)), key=lambda step: abs(log10(step / rough)))
    step = options.get("dtick", nearest)
    return [n * step for n in range(ceil(low / step), floor(high / step) + 1)]


def _label(place: float, options: Part) -> str:
    if options.get("tickformat", "").endswith("%"):
        return _("%(number)s%%") % {"number": formats.significant(100 * place)}
    return formats.significant(place)
