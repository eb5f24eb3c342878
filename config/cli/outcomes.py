"""The `backtest` and `train-risk` commands, which compare filings with outcomes.

They need no database.
"""

import json
from argparse import Namespace
from dataclasses import replace

import pandas as pd

from companies.readers.lists.outcomes import read_outcomes
from config.cli.arguments import BACKTEST_FORMATS
from config.cli.backtest_output import as_csv, as_table, left_out_notes, refit_note
from config.cli.console import complain
from config.cli.console import gettext as _
from config.cli.files import deliver, guard_inputs, output_format
from config.cli.inputs import file_content, load_settings, load_whole_history, reporting_file_errors
from diagnostics.methods.backtest.cases import Cases, find_cases
from diagnostics.methods.backtest.engine import backtest as run_backtest
from diagnostics.methods.backtest.engine import require_both_outcomes
from diagnostics.methods.backtest.report import FORMAT_VERSION, Backtest
from diagnostics.methods.diagnosis import Histories, diagnose
from diagnostics.methods.risk.model import dump_model
from diagnostics.methods.risk.training import Sample, train
from diagnostics.methods.settings.documents import dump, to_plain


def backtest(arguments: Namespace) -> None:
    guard_inputs(arguments)
    methodology, outcomes = load_settings(arguments), _load_outcomes(arguments)
    results = diagnose(load_whole_history(arguments, methodology), methodology).results
    report = run_backtest(results, _cases(results, outcomes, arguments), methodology.risk)
    if report.training_overlap:
        template = _(
            "warning: %(count)s cases are from periods that the risk score was fitted on. "
            "If it saw these companies, its figures here are too good."
        )
        complain(template % {"count": report.training_overlap})
    writers = {"table": as_table, "csv": as_csv, "json": _as_json}
    deliver(writers[output_format(arguments, BACKTEST_FORMATS)](report), arguments.output)


def train_risk(arguments: Namespace) -> None:
    guard_inputs(arguments)
    methodology, outcomes = load_settings(arguments), _load_outcomes(arguments)
    histories = Histories(load_whole_history(arguments, methodology), methodology)
    filings = histories.filings.assign(equity_ratio=histories.indicators["equity_ratio"])
    cases = _cases(filings, outcomes, arguments)
    with reporting_file_errors(""):
        refit = train(Sample.of(histories.trailing, cases), arguments.seed)
    complain(refit_note(refit))
    model, whole = refit.model, arguments.as_methodology
    deliver(
        dump(replace(methodology, risk=model)) if whole else dump_model(model), arguments.output
    )


def _load_outcomes(arguments: Namespace) -> pd.DataFrame | None:
    if arguments.outcomes is None:
        return None
    with reporting_file_errors(arguments.outcomes):
        return read_outcomes(file_content(arguments.outcomes), arguments.encoding)


def _cases(filings: pd.DataFrame, outcomes: pd.DataFrame | None, arguments: Namespace) -> Cases:
    """Return the monitored companies' cases. Peers shape rankings and norms, but are not cases."""
    cases = find_cases(filings[filings["monitored"]], outcomes, arguments.horizon)
    with reporting_file_errors(""):
        require_both_outcomes(cases)
    for note in left_out_notes(cases.left_out):
        complain(note)
    return cases


def _as_json(report: Backtest) -> bytes:
    document = {"format_version": FORMAT_VERSION, "backtest": to_plain(report)}
    return json.dumps(document, ensure_ascii=False).encode() + b"\n"
