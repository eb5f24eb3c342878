from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "companies.audit"

    def ready(self) -> None:
        from companies.accounts.second_factor import second_factor_changed
        from companies.audit.recording import note_second_factor

        second_factor_changed.connect(note_second_factor)
