from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, Value, audited
from diagnostics.backtests.models import BacktestRun

_RUN = {
    "horizon_months": Value(_("Horizon, in months")),
    "with_peers": Value(_("With peers")),
    "file_name": Value(_("File")),
}

audited(
    BacktestRun,
    Subject("backtest", _("Back-test"), lambda run: f"#{run.pk}", _RUN, page="backtest"),
)
