from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "companies.jobs"

    def ready(self) -> None:
        from companies.jobs.periodic import register_installation_task

        register_installation_task("companies.accounts.sessions.clear_expired")
