from django.apps import AppConfig


class InstallationConfig(AppConfig):
    """Wires up what the apps need but may not import."""

    name = "config"

    def ready(self) -> None:
        import config.celery  # noqa: F401
        from companies.jobs.periodic import register_installation_task

        register_installation_task("companies.accounts.sessions.clear_expired")
