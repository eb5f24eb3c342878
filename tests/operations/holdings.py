"""Filling an installation with a bit of everything, and seeing all that it holds."""

from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db.models import QuerySet
from django.test import override_settings

from companies.jobs.periodic import tick
from companies.mail.models import Subscription
from tests.support.builders import filing
from tests.support.furnishing import furnish
from tests.support.world import run_jobs


@override_settings(LAKMUS_MAIL_QUIET_SECONDS=0)
def fill(world):
    """Gives what `furnish` gives. The odd rows are those that a format could bend."""
    things = furnish(world)
    debts = ("long_term_liabilities", "short_term_liabilities", "short_term_borrowings", "payables")
    debtless = dict.fromkeys((*debts, "deferred_income", "provisions"), 0) | {"equity": 1000}
    world.upload([filing("Ё 1", name='ООО «Юг» "\\N" 🌾', revenue=1e12 / 3, **debtless)])
    world.call(
        "post",
        "alerts/actions/",
        {"alerts": [things["alert"]], "action": "comment", "text": "Two\r\nlines"},
    )
    world.page(f"alerts/{things['alert']}/")
    with world.scope():
        Subscription.of_everyone()
    run_jobs()
    tick()
    return things


def all_rows():
    """By model, read with none of the code under test."""
    return {
        model._meta.label_lower: list(QuerySet(model).order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
    }


def all_files():
    root = Path(settings.MEDIA_ROOT)
    return {str(p.relative_to(root)): p.read_bytes() for p in root.rglob("*") if p.is_file()}
