from django.apps import AppConfig


class DeadlinesConfig(AppConfig):
    name = "companies.deadlines"

    def ready(self) -> None:
        from companies.jobs.periodic import register_duty

        register_duty("companies.deadlines.daily.open_the_day", order=1)
