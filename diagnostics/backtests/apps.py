from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

BACKTEST_JOB = "backtest"


class BacktestsConfig(AppConfig):
    name = "diagnostics.backtests"

    def ready(self) -> None:
        from companies.jobs.running import register

        register(
            BACKTEST_JOB,
            "diagnostics.backtests.running.run_backtest",
            _("Back-test"),
            refusals="diagnostics.backtests.models.REFUSALS",
        )
