from django.apps import AppConfig


class AlertsConfig(AppConfig):
    name = "diagnostics.alerts"

    def ready(self) -> None:
        from companies.filings.signals import companies_changed, expectations_changed
        from companies.jobs.periodic import register_tenant_task
        from companies.organisations.signals import access_changed
        from diagnostics.alerts.assignments import release_alerts
        from diagnostics.alerts.overdue import record_overdue
        from diagnostics.alerts.recording import record_alerts, withdraw_unfounded
        from diagnostics.ratings.signals import results_published

        results_published.connect(record_alerts)
        companies_changed.connect(withdraw_unfounded)
        companies_changed.connect(record_overdue)
        expectations_changed.connect(record_overdue)
        access_changed.connect(release_alerts)
        register_tenant_task("diagnostics.alerts.announcing.announce", order=5)
