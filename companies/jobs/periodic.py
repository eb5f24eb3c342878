"""Work that the clock sets off, in every organisation and for the installation."""

import logging

from django.utils.module_loading import import_string

from companies.jobs.models import UNFINISHED, Job
from companies.organisations.bulk import tidy_tables
from companies.organisations.models import Organisation
from companies.organisations.scope import across_tenants, tenant
from config import logs

logger = logging.getLogger(__name__)
_duties: list[tuple[int, str]] = []
_chores: list[str] = []


def register_duty(path: str, order: int) -> None:
    """A duty takes no arguments. It must be safe to repeat, and cheap with nothing to do."""
    _duties.append((order, path))


def register_chore(path: str) -> None:
    """Like a duty, but for the whole installation, in no organisation's scope."""
    _chores.append(path)


def tick() -> None:
    for organisation in Organisation.objects.order_by("pk"):
        with tenant(organisation), logs.binding(organisation=organisation.slug):
            for _order, path in sorted(_duties):
                _perform(path)
    for path in _chores:
        _perform(path)
    with across_tenants():
        is_idle = not Job.objects.filter(status__in=UNFINISHED).exists()
    # Rows that a running transaction cannot yet see would have to be vacuumed again.
    if is_idle:
        tidy_tables()


def _perform(path: str) -> None:
    try:
        import_string(path)()
    except Exception:
        logger.exception("%s failed", path)
