from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "companies.accounts"

    def ready(self) -> None:
        from companies.jobs.periodic import register_chore

        register_chore("companies.accounts.sessions.clear_expired")
