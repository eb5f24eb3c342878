from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

IMPORT_JOB, PREVIEW_JOB = "import", "preview"


class FilingsConfig(AppConfig):
    name = "companies.filings"

    def ready(self) -> None:
        from companies.jobs.running import register

        register(
            IMPORT_JOB,
            "companies.filings.importing.jobs.run_import",
            _("Importing statements"),
            subject="filings.Import",
            obstacle="companies.filings.importing.retrying.obstacle",
            refusals="companies.filings.importing.refusals.REFUSALS",
        )
        register(
            PREVIEW_JOB,
            "companies.filings.importing.jobs.run_preview",
            _("Previewing an import"),
            subject="filings.Import",
            refusals="companies.filings.importing.refusals.REFUSALS",
        )
