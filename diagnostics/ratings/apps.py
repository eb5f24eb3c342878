from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

RATING_JOB = "rate_group"


class RatingsConfig(AppConfig):
    name = "diagnostics.ratings"

    def ready(self) -> None:
        from companies.filings.signals import companies_changed
        from companies.jobs.running import register
        from companies.safekeeping.unpacking import register_unpacking
        from diagnostics.ratings.computing.scheduling import rate_again

        register(
            RATING_JOB,
            "diagnostics.ratings.computing.publishing.rate_group",
            _("Rating peer groups"),
            subject="ratings.PeerGroup",
            further="diagnostics.ratings.computing.scheduling.count_further_groups",
        )
        register_unpacking("peer_results", "diagnostics.ratings.storage.export.unpacked_sheets")
        companies_changed.connect(rate_again)
