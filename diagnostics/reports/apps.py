from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

REPORT_JOB = "report"


class ReportsConfig(AppConfig):
    name = "diagnostics.reports"

    def ready(self) -> None:
        from companies.jobs.running import register

        register(
            REPORT_JOB,
            "diagnostics.reports.making.make_report",
            _("Making a report"),
            refusals="diagnostics.reports.models.REFUSALS",
        )
