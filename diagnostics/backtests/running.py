"""Queues and runs the back-test job."""

from typing import Any

import pandas as pd
from django.db import transaction

from companies.filings.apps import IMPORT_JOB
from companies.filings.loading import current_filings, load_statements
from companies.jobs.models import UNFINISHED, Job
from companies.jobs.queue import enqueue
from companies.jobs.running import NotYetError
from companies.statements.notices import gettext_noop as _
from diagnostics.backtests.apps import BACKTEST_JOB
from diagnostics.backtests.models import BacktestRun
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.backtest.cases import MONTHS_IN_QUARTER, find_cases
from diagnostics.methods.backtest.engine import backtest
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.training import Sample, train
from diagnostics.methods.settings.documents import to_plain


@transaction.atomic
def start_backtest(
    author: str, horizon_months: int, with_peers: bool, outcomes: tuple[str, pd.DataFrame] | None
) -> BacktestRun:
    """Create a back-test and queue its job. `outcomes` is a file's name and its table."""
    run = BacktestRun.objects.create(
        author=author,
        horizon_months=horizon_months,
        with_peers=with_peers,
        file_name=outcomes[0] if outcomes else "",
        outcomes=outcomes[1].to_dict("list") if outcomes else None,
    )
    (run.job,) = enqueue(BACKTEST_JOB, [run.pk])
    run.save(update_fields=["job"])
    return run


def run_backtest(job: Job) -> None:
    # Otherwise the result would hang on which of two workers was quicker.
    if Job.objects.filter(kind=IMPORT_JOB, status__in=UNFINISHED, pk__lt=job.pk).exists():
        raise NotYetError
    run, methodology = BacktestRun.objects.get(pk=job.subject_id), load_methodology()
    found = dict.fromkeys(("result", "refusal", "refit_result", "refit_refusal"))
    try:
        found |= _findings(run, methodology)
    except MistakeError as mistake:
        found["refusal"] = _stored(mistake)
    BacktestRun.objects.filter(pk=run.pk).update(methodology_version=methodology.version, **found)


def _findings(run: BacktestRun, methodology: Methodology) -> dict[str, Any]:
    statements = load_statements(current_filings())
    if not len(statements):
        raise MistakeError(_("There are no filings to test. Import statements first."))
    diagnosis = diagnose(statements, methodology)
    results = diagnosis.results
    on_trial = results if run.with_peers else results[results["monitored"]]
    if on_trial.empty:
        raise MistakeError(_("No monitored company has a filing. Include the peers."))
    outcomes = None if run.outcomes is None else pd.DataFrame(run.outcomes)
    cases = find_cases(on_trial, outcomes, run.horizon_months // MONTHS_IN_QUARTER)
    report = to_plain(backtest(results, cases, methodology.risk))
    try:
        refit = train(Sample.of(diagnosis.histories.trailing, cases))
    except MistakeError as mistake:
        return {"result": report, "refit_refusal": _stored(mistake)}
    return {"result": report, "refit_result": to_plain(refit)}


def _stored(mistake: MistakeError) -> dict[str, Any]:
    """Serialise a mistake untranslated, since its readers may not share a language."""
    return {"template": mistake.template, "values": mistake.values}
