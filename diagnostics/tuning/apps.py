from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

IMPACT_JOB, STUDY_JOB = "impact", "study"


class TuningConfig(AppConfig):
    name = "diagnostics.tuning"

    def ready(self) -> None:
        from companies.jobs.running import register

        register(
            IMPACT_JOB,
            "diagnostics.tuning.proposals.measure_impact",
            _("Measuring a change of methodology"),
        )
        register(STUDY_JOB, "diagnostics.tuning.studies.run_study", _("Studying a peer group"))
