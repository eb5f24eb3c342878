from django.apps import AppConfig


class MailConfig(AppConfig):
    name = "companies.mail"

    def ready(self) -> None:
        from companies.jobs.periodic import register_duty

        register_duty("companies.mail.delivery.deliver", order=9)
