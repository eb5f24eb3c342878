"""Formats a back-test as a text table or CSV."""

from collections.abc import Iterator
from dataclasses import asdict
from io import BytesIO

import pandas as pd

from companies.common.tables import frame_files
from config.cli.console import gettext as _
from config.cli.table import aligned
from diagnostics.methods.backtest.cases import LEFT_OUT_TITLES, LeftOut
from diagnostics.methods.backtest.contenders import CONTENDERS
from diagnostics.methods.backtest.report import Backtest, MethodResult
from diagnostics.methods.risk.training import Refit
from diagnostics.methods.roc import Estimate


def left_out_notes(left_out: LeftOut) -> Iterator[str]:
    for reason, count in asdict(left_out).items():
        if count:
            values = {"count": count, "reason": _(LEFT_OUT_TITLES[reason])}
            yield _("note: %(count)s left out: %(reason)s") % values


def refit_note(refit: Refit) -> str:
    fitted = refit.model.evidence.auc if refit.model.evidence else None
    template = _("note: the fit's cross-validated AUC is %(fitted)s; the default's is %(default)s")
    return template % {"fitted": _spelled(fitted), "default": _spelled(refit.default.auc)}


def as_table(report: Backtest) -> bytes:
    headers = [_("Method"), _("Cases"), _("Distressed"), "AUC", _("Common AUC")]
    headers += [_("Risk score's advantage"), _("Warns when"), _("Caught"), _("False alarms")]
    headers += [_("Lead time, months")]
    summary = _(
        "Cases: %(cases)s. Distressed: %(events)s. Companies: %(companies)s. "
        "Common cases: %(common_cases)s. Brackets hold 95%% intervals."
    )
    table = aligned([headers, *map(_cells, report.methods)])
    return f"{summary % vars(report)}\n\n{table}".encode()


def _cells(method: MethodResult) -> list[str]:
    contender, comparison = CONTENDERS[method.key], method.against_risk
    return [
        *(_(contender.title), str(method.cases), str(method.events), _spelled(method.auc)),
        _figure(method.common_auc.value if method.common_auc else None, ".3f"),
        *(_spelled(comparison.lead if comparison else None, "+.3f"), _(contender.rule)),
        *(_figure(method.caught, ".0%"), _figure(method.false_alarms, ".0%")),
        _figure(method.lead_months, "g"),
    ]


def _figure(value: float | None, spelling: str) -> str:
    return "–" if value is None else format(value, spelling)


def _spelled(estimate: Estimate | None, spelling: str = ".3f") -> str:
    if estimate is None:
        return "–"
    value, low, high = (_figure(x, spelling) for x in (estimate.value, estimate.low, estimate.high))
    return value if estimate.low is None else f"{value} [{low}, {high}]"


def as_csv(report: Backtest) -> bytes:
    content = BytesIO()
    figures = pd.DataFrame(map(_record, report.methods), dtype=float)
    figures.insert(0, "method", [method.key for method in report.methods])
    frame_files.write_csv(figures, content)
    return content.getvalue()


def _record(method: MethodResult) -> dict[str, float | None]:
    comparison = method.against_risk
    at_its_rule = ("warnings", "caught", "false_alarms", "precision", "lead_months")
    return {
        "cases": method.cases,
        "events": method.events,
        **_columns("auc", method.auc),
        **{name: getattr(method, name) for name in at_its_rule},
        **_columns("common_auc", method.common_auc),
        "paired_cases": comparison.cases if comparison else None,
        **_columns("risk_lead", comparison.lead if comparison else None),
    }


def _columns(name: str, estimate: Estimate | None) -> dict[str, float | None]:
    figures = (estimate.value, estimate.low, estimate.high) if estimate else (None,) * 3
    return dict(zip((name, f"{name}_low", f"{name}_high"), figures, strict=True))
