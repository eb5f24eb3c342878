"""A company's indicators, and the way from each back to the lines of its statements."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan

from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from companies.statements.lines import NAMED_LINES
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.indicators.bases import Basis
from diagnostics.methods.indicators.built_in import Indicator, Reference, Scale
from diagnostics.methods.indicators.catalogue import families_of
from diagnostics.methods.indicators.explanations import Trace
from diagnostics.methods.indicators.formulas import Average, Formula, Item, Named, ZeroIfUnknown
from diagnostics.methods.registry import METHODS
from diagnostics.wording import WORDS, Shown, format_value, show


@dataclass(frozen=True)
class IndicatorRow:
    indicator: Indicator
    title: str
    formula: str
    now: Shown
    year_ago: Shown | None
    median: str


def indicator_table(dossier: Dossier) -> list[tuple[str, list[IndicatorRow]]]:
    families = families_of(dossier.methodology.catalogue)
    return [(_(f.title), [_row(dossier, each) for each in f.indicators]) for f in families]


def _row(dossier: Dossier, indicator: Indicator) -> IndicatorRow:
    values, basis = dossier.history.indicators[indicator.key], dossier.history.trailing
    quartiles = dossier.group_fit.quartiles(indicator.key) if dossier.group_fit else []
    earlier = dossier.row_year_ago
    return IndicatorRow(
        indicator,
        _(indicator.title),
        indicator.formula.text(WORDS),
        show(indicator, values.iloc[dossier.row], basis, dossier.row),
        None if earlier is None else show(indicator, values.iloc[earlier], basis, earlier),
        format_value(indicator, quartiles[1]) if quartiles else "",
    )


@dataclass(frozen=True)
class Step:
    """An amount in a formula: a statement's line, or something worked out from lines."""

    title: str
    line: str
    value: Shown
    remark: str


class Working:
    """The steps by which one value was computed."""

    def __init__(self, dossier: Dossier, indicator: Indicator, basis: Basis) -> None:
        self.dossier, self.indicator, self.basis, self.row = dossier, indicator, basis, dossier.row
        self.trace = Trace(indicator.formula, basis, self.row)
        self.values = indicator.values(basis)
        self.title = _(indicator.title)
        self.formula = indicator.formula.text(WORDS)
        self.shown = show(indicator, self.values[self.row], basis, self.row)
        self.is_given = not isnan(basis.statements.line(indicator.key)[self.row])

    def steps(self) -> Iterator[Step]:
        for part in dict.fromkeys(self.indicator.formula.walk()):
            if isinstance(part, Reference):
                value = show(part.indicator, self.trace.value(part), self.basis, self.row)
                yield Step(part.text(WORDS), "", value, part.indicator.formula.text(WORDS))
            elif isinstance(part, Named):
                yield self._step(part, "", part.inner.text(WORDS))
            elif isinstance(part, Average):
                yield self._step(part, "", self._about_average(part))
            elif isinstance(part, Item):
                yield self._step(part, NAMED_LINES[part.name].number, self._about_item(part))

    @property
    def is_lower_estimate(self) -> bool:
        optional = (p for p in self.indicator.formula.walk() if isinstance(p, ZeroIfUnknown))
        return self.shown.is_number and any(isnan(self.trace.value(p.inner)) for p in optional)

    def chart(self) -> Chart | None:
        periods = self.dossier.periods
        if sum(point is not None for point in charts.points(self.values)) < 2:
            return None
        hover = charts.dated(periods, self.values, lambda v: format_value(self.indicator, v))
        ticks = {"tickformat": ".1~%" if self.indicator.scale is Scale.PERCENT else ",~g"}
        layout = {"xaxis": charts.period_axis(periods), "yaxis": ticks}
        summary = _("%(indicator)s over time") % {"indicator": self.title}
        return Chart(summary, [charts.line(periods, self.values, hover)], layout)

    def _step(self, part: Formula, line: str, remark: str) -> Step:
        value = self.trace.value(part)
        shown = _("unknown") if isnan(value) else formats.amount(value)
        return Step(part.text(WORDS), line, Shown(shown, value), remark)

    def _about_average(self, average: Average) -> str:
        flow = self.trace.flow
        opening = self.basis.opening(average.inner.evaluate, flow)[self.row]
        period = formats.period(int(self.basis.window(flow).opening[self.row]))
        if isnan(opening):
            return _("No balance for %(period)s, so the closing one is used.") % {"period": period}
        return _("The mean of the closing balance and of %(amount)s for %(period)s.") % {
            "amount": formats.amount(opening),
            "period": period,
        }

    def _about_item(self, item: Item) -> str:
        line, filed = NAMED_LINES[item.name], self.basis.filed(item.name)[self.row]
        remarks = []
        if line.code in self.dossier.filing["derived"].split():
            remarks.append(_("Not filed; derived from other lines."))
        if line.is_flow and not isnan(filed) and filed != self.trace.value(item):
            opening = int(self.basis.window(item.name).opening[self.row])
            remarks.append(
                _("The last %(months)s months, at a yearly rate. Filed year to date: %(amount)s.")
                % {
                    "months": 3 * (self.dossier.periods[self.row] - opening),
                    "amount": formats.amount(filed),
                }
            )
        return " ".join(remarks)


def working_of(dossier: Dossier, key: str, basis: str) -> Working | None:
    """Trace an indicator or a method's own formula. Return None for any other key."""
    of_methods = {name: each for method in METHODS for name, each in method.formulas.items()}
    indicator = (dossier.methodology.catalogue | of_methods).get(key)
    on = dossier.history.span if basis == "span" else dossier.history.trailing
    return Working(dossier, indicator, on) if indicator else None
