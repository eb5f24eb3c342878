"""Periodic tasks, run for every organisation and for the installation."""

import logging

from django.utils.module_loading import import_string

from companies.common import log_context
from companies.jobs.models import UNFINISHED, Job
from companies.organisations.bulk import tidy_tables
from companies.organisations.models import Organisation
from companies.organisations.scope import across_tenants, tenant

logger = logging.getLogger(__name__)
_tenant_tasks: list[tuple[int, str]] = []
_installation_tasks: list[str] = []


def register_tenant_task(path: str, order: int) -> None:
    """Run the function at each tick in every organisation, those of a lower `order` first.

    It takes no arguments, and must be safe to repeat and cheap with nothing to do.
    """
    _tenant_tasks.append((order, path))


def register_installation_task(path: str) -> None:
    """Run the function once at each tick, in no organisation's scope."""
    _installation_tasks.append(path)


def tick() -> None:
    for organisation in Organisation.objects.order_by("pk"):
        with tenant(organisation), log_context.binding(organisation=organisation.slug):
            for _order, path in sorted(_tenant_tasks):
                _perform(path)
    for path in _installation_tasks:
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
