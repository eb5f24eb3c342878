from django.apps import AppConfig

IMPACT_JOB, STUDY_JOB = "impact", "study"


class TuningConfig(AppConfig):
    name = "diagnostics.tuning"

    def ready(self) -> None:
        from companies.jobs.running import register

        register(IMPACT_JOB, "diagnostics.tuning.proposals.measure_impact")
        register(STUDY_JOB, "diagnostics.tuning.studies.run_study")
