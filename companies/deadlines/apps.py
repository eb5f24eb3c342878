from django.apps import AppConfig


class DeadlinesConfig(AppConfig):
    name = "companies.deadlines"

    def ready(self) -> None:
        from companies.jobs.periodic import register_tenant_task

        register_tenant_task("companies.deadlines.daily.run_daily_checks", order=1)
