from django.apps import AppConfig

IMPORT_JOB, PREVIEW_JOB = "import", "preview"


class FilingsConfig(AppConfig):
    name = "companies.filings"

    def ready(self) -> None:
        from companies.jobs.running import register

        register(IMPORT_JOB, "companies.filings.importing.run_import")
        register(PREVIEW_JOB, "companies.filings.importing.run_preview")
