from dataclasses import replace

from companies.statements.notices import gettext_noop as _
from diagnostics.backtests.models import BacktestRun
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError


def refitted(run: BacktestRun) -> Methodology:
    """Return the methodology in force, with the risk score that the back-test fitted."""
    if run.refit is None:
        raise MistakeError(_("This back-test gave no refitted score."))
    return replace(page_methodology(), risk=run.refit.model)
