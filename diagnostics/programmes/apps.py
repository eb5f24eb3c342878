from django.apps import AppConfig


class ProgrammesConfig(AppConfig):
    name = "diagnostics.programmes"

    def ready(self) -> None:
        from companies.filings.signals import companies_changed, expectations_changed
        from diagnostics.programmes.models import outdate_results

        # Between them, the two are sent for every change to a company.
        companies_changed.connect(outdate_results)
        expectations_changed.connect(outdate_results)
