from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

EXPORT_JOB = "data_export"


class SafekeepingConfig(AppConfig):
    name = "companies.safekeeping"

    def ready(self) -> None:
        from companies.jobs.periodic import register_installation_task
        from companies.jobs.running import register

        register(EXPORT_JOB, "companies.safekeeping.exporting.run_export", _("Exporting all data"))
        register_installation_task("companies.safekeeping.erasing.finish_interrupted")
