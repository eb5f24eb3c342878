"""A back-test's figures as a page shows them."""

from dataclasses import asdict, dataclass
from itertools import cycle

from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.methods.backtest.cases import LEFT_OUT_TITLES
from diagnostics.methods.backtest.contenders import CONTENDERS
from diagnostics.methods.backtest.report import Backtest, MethodResult
from diagnostics.methods.risk.method import RISK_SCORE
from diagnostics.methods.risk.model import RiskModel, default_model
from diagnostics.methods.risk.training import MIN_EVENTS, Refit
from diagnostics.methods.roc import Estimate
from diagnostics.sections.risk.tables import grades_table
from diagnostics.sections.risk.wording import grade_rows, period_span

_DRAWN_AT_FIRST = (RISK_SCORE, "crisis_test", "altman_z2", "equity_ratio")
_COLOURS = [f"--series-{number}" for number in range(2, 7)]


@dataclass(frozen=True)
class MethodRow:
    title: str
    rule: str
    result: MethodResult

    @property
    def standing(self) -> str:
        """Say how the risk score stands against this method, on the cases that both score."""
        return _standing(self.result.against_risk.lead) if self.result.against_risk else ""


def _standing(lead: Estimate | None) -> str:
    """Return "ahead" or "behind" if the lead's whole interval is, and otherwise "unclear"."""
    if lead is None or lead.low is None or lead.high is None:
        return "unclear"
    return "ahead" if lead.low > 0 else "behind" if lead.high < 0 else "unclear"


class Findings:
    def __init__(self, report: Backtest, model: RiskModel) -> None:
        self.report = report
        rows = [
            MethodRow(_(CONTENDERS[m.key].title), _(CONTENDERS[m.key].rule), m)
            for m in report.methods
        ]
        self.risk = next(row.result for row in rows if row.result.key == RISK_SCORE)
        self.rows = sorted(
            (row for row in rows if row.result.auc),
            key=lambda row: -row.result.auc.value if row.result.auc else 0,
        )
        self.unmeasured = [row.title for row in rows if row.result.auc is None]
        self.grade_rows = grade_rows(model, report.grades)
        self.grades = grades_table(self.grade_rows)
        self.periods = period_span(report.first_period, report.last_period)
        self.has_few_events = report.distressed_companies < MIN_EVENTS
        self.left_out = [
            (_(LEFT_OUT_TITLES[reason]), count)
            for reason, count in asdict(report.left_out).items()
            if count
        ]

    def roc_chart(self) -> Chart:
        rivals = [row for row in self.rows if row.result.key != RISK_SCORE]
        rivals.sort(key=lambda row: row.result.key not in _DRAWN_AT_FIRST)
        looks = cycle({"color": c, "dash": d} for d in ("solid", "dot", "dash") for c in _COLOURS)
        curves = [
            _curve(row, {"color": "--accent", "width": 3})
            for row in self.rows
            if row.result.key == RISK_SCORE
        ]
        curves += [_curve(row, next(looks) | {"width": 1.5}) for row in rivals]
        axis = {"range": [-0.01, 1.01], "tickformat": ".0%", "dtick": 0.25}
        return Chart(
            _("ROC curves: the share of distress caught against the share of false alarms"),
            [charts.guide([0, 1], [0, 1], showlegend=False), *curves],
            {
                "xaxis": axis | {"title": {"text": _("False alarms")}},
                "yaxis": axis | {"title": {"text": _("Caught")}},
                "hovermode": "closest",
                "showlegend": True,
                "margin": {"l": 4, "r": 20, "t": 8, "b": 4},
            },
        )


def _curve(row: MethodRow, look: charts.Part) -> charts.Part:
    false_alarms, caught = zip(*row.result.roc, strict=True)
    hover = [
        _("%(method)s<br>Catches %(caught)s, with %(false)s false alarms")
        % {"method": row.title, "caught": formats.percent(y, 0), "false": formats.percent(x, 0)}
        for x, y in row.result.roc
    ]
    visible = row.result.key in _DRAWN_AT_FIRST or "legendonly"
    return charts.line(
        false_alarms, caught, hover, mode="lines", line=look, name=row.title, visible=visible
    )


class RefitFindings:
    def __init__(self, refit: Refit, in_force: RiskModel) -> None:
        self.lead, self.standing = refit.lead, _standing(refit.lead)
        seen, tested = default_model().evidence, refit.default
        self.favours_default = bool(
            seen
            and tested.first_period <= seen.last_period
            and seen.first_period <= tested.last_period
        )
        self.is_in_force = refit.model == in_force
        self.sides = [
            (_("Refitted, cross-validated"), refit.model.evidence, grade_rows(refit.model)),
            (_("Default"), refit.default, grade_rows(default_model(), refit.default.grades)),
        ]
        self.shown_sides = [(title, seen, grades_table(rows)) for title, seen, rows in self.sides]

    def sentence(self) -> str:
        return {
            "ahead": _("On companies that it had not seen, the refitted score beat the default."),
            "behind": _("The refitted score did worse than the default. Keep the default."),
            "unclear": _(
                "The difference from the default may be chance, so there is no evidence that a "
                "refit would rank companies better."
            ),
        }[self.standing]
