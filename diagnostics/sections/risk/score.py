"""A company's risk score: the points that make it up, and its course over time."""

from dataclasses import dataclass
from math import isnan

import numpy as np
from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.dossier.dossier import Dossier
from diagnostics.labels import REASONS, RISK_GRADES
from diagnostics.methods.crisis.checks import FLAGGED, Status
from diagnostics.methods.risk.factors import NO_EQUITY
from diagnostics.methods.risk.model import GRADES, MAX_SCORE, WARNING_GRADE
from diagnostics.methods.risk.scoring import Contribution, explain_risk, risk_columns
from diagnostics.sections.crisis.checks import marker_sizes
from diagnostics.sections.risk.wording import describe_evidence, describe_rate, grade_rows
from diagnostics.wording import Shown, show


@dataclass(frozen=True)
class PointsRow:
    """A row of a score's points. `shown` is None for exhausted equity, which has no ratio."""

    line: Contribution
    title: str
    shown: Shown | None


class Risk:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.model = dossier, dossier.methodology.risk
        basis, row = dossier.history.trailing, dossier.row
        columns = risk_columns(basis, self.model)
        self.scores, self.grades = columns["risk_score"], columns["risk_grade"]
        self.score = float(self.scores[row])
        self.grade = None if isnan(self.score) else int(self.grades[row])
        self.reason = REASONS.get(columns["risk_reason"][row], "")
        *self.factors, self.no_equity = explain_risk(basis, self.model, row)
        self.missing = sum(line.missing for line in self.factors)
        # The observed rates are of companies that still had equity to lose.
        self.comparable_grade = self.grade if self.no_equity.value > 0 else None
        self.grade_rows = grade_rows(self.model)
        self.evidence = describe_evidence(self.model)

    def outlook(self) -> str:
        if self.grade is None:
            return _("There is no risk score: %(reason)s.") % {"reason": self.reason}
        if self.comparable_grade is None:
            return _("Its equity is already exhausted, which always gives the top grade.")
        return describe_rate(self.model, self.grade)

    def disagreement(self) -> str:
        """Explain why the score and the crisis test point opposite ways, or return ""."""
        status = self.dossier.crisis["crisis_status"]
        if self.grade and self.grade < WARNING_GRADE - 1 and status in FLAGGED:
            return _(
                "The score is milder than the crisis test, as it looks mainly at how near the "
                "company is to losing its equity."
            )
        if self.grade and self.grade >= WARNING_GRADE and status == Status.NORMAL:
            return _("The score warns although the crisis test does not, so look at its points.")
        return ""

    def change(self) -> str:
        earlier = self.dossier.row_year_ago
        if earlier is None or isnan(change := self.score - self.scores[earlier]):
            return ""
        return formats.signed(formats.number(change, 1))

    def rows(self) -> list[PointsRow]:
        """List the points that add up to the score, the largest first."""
        basis, row = self.dossier.history.trailing, self.dossier.row
        rows = [
            PointsRow(line, _(line.indicator.title), show(line.indicator, line.value, basis, row))
            for line in self.factors
        ]
        rows.append(PointsRow(self.no_equity, _(NO_EQUITY.title), None))
        return sorted(rows, key=lambda each: -each.line.points) if self.grade else rows[:-1]

    def chart(self) -> Chart | None:
        periods, known = self.dossier.periods, ~np.isnan(self.scores)
        if known.sum() < 2:
            return None
        hover = [
            f"{text} · {RISK_GRADES[int(grade)]}" if text else ""
            for text, grade in zip(
                charts.dated(periods, self.scores, lambda score: formats.number(score, 1)),
                self.grades,
                strict=True,
            )
        ]
        bounds = (0, *self.model.grade_bounds, MAX_SCORE)
        top = min(max(self.scores[known].max(), bounds[-2]) + 8, MAX_SCORE + 3)
        sizes = marker_sizes(self.dossier, 6)
        marker = {"color": "--ink", "size": sizes, "opacity": 1, "line": {"width": 0}}
        return Chart(
            _("%(indicator)s over time") % {"indicator": _("Risk score")},
            [charts.line(periods, self.scores, hover, colour="--ink", marker=marker)],
            {
                "xaxis": charts.period_axis(periods),
                "yaxis": {"range": [-2, top], "tickvals": bounds, "showgrid": False},
                "shapes": [
                    charts.stripe(bounds[grade - 1], bounds[grade], f"--grade-{grade}")
                    for grade in GRADES
                ],
            },
        )
