from django.apps import AppConfig


class MailConfig(AppConfig):
    name = "companies.mail"

    def ready(self) -> None:
        from companies.jobs.periodic import register_tenant_task

        register_tenant_task("companies.mail.delivery.deliver", order=9)
