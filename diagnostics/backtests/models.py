from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext

from companies.common.db.fields import DocumentField
from companies.jobs.models import JobStatus
from companies.jobs.refusals import Refusals
from diagnostics.methods.backtest.report import Backtest
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.training import Refit
from diagnostics.methods.settings.documents import from_plain
from diagnostics.tuning.models import Computed


def _worded(mistake: dict[str, Any] | None) -> str:
    if mistake is None:
        return ""
    return MistakeError(mistake["template"], **mistake["values"]).message(gettext)


class BacktestRun(Computed):
    """A requested back-test, and its result.

    `outcomes` has the columns of an uploaded table; without one they come from later filings.
    `refusal` says why there is no `result`, and `refit_refusal` why there is no `refit_result`.
    """

    horizon_months = models.PositiveSmallIntegerField()
    with_peers = models.BooleanField()
    file_name = models.CharField(max_length=255, blank=True)
    outcomes = DocumentField(null=True)
    methodology_version = models.PositiveIntegerField(null=True)
    refusal = DocumentField(null=True)
    refit_result = DocumentField(null=True)
    refit_refusal = DocumentField(null=True)

    @cached_property
    def report(self) -> Backtest | None:
        return from_plain(self.result, Backtest) if self.result else None

    @cached_property
    def refit(self) -> Refit | None:
        return from_plain(self.refit_result, Refit) if self.refit_result else None

    @property
    def status(self) -> JobStatus:
        if self.refusal:
            return JobStatus.FAILED
        return JobStatus(self.job.status) if self.job else JobStatus.QUEUED

    @property
    def error(self) -> str:
        if self.job and self.job.status == JobStatus.FAILED:
            template = gettext("The work stopped on an internal error: %(error)s")
            return template % {"error": self.job.error}
        return _worded(self.refusal)

    @property
    def why_no_refit(self) -> str:
        return _worded(self.refit_refusal)


def runs() -> models.QuerySet[BacktestRun]:
    return BacktestRun.objects.select_related("job").defer("outcomes")


def listed_runs() -> models.QuerySet[BacktestRun]:
    return runs().defer("result", "refit_result")


REFUSALS = Refusals(lambda: listed_runs().filter(refusal__isnull=False), lambda run: run.error)
