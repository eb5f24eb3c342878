"""The Celery tasks. They open each tenant's scope themselves."""

from typing import Any

from celery import signals
from django.utils.module_loading import import_string

from companies.jobs import fair_queue, periodic, sweeping
from companies.jobs.celery_app import app
from companies.jobs.kinds import KINDS


@signals.worker_init.connect
def _import_handlers(**signal: Any) -> None:
    """Import the handlers once for all of a worker's processes, before any job waits on it."""
    for kind in KINDS.values():
        import_string(kind.handler)


@app.task(name="lakmus.work")
def work() -> None:
    fair_queue.work()


@app.task(name="lakmus.run_job")
def run_job(organisation_id: int, job_id: int) -> None:
    """Run one job at once, bypassing the fair queue."""
    fair_queue.run_in_scope(organisation_id, job_id)


@app.task(name="lakmus.sweep")
def sweep() -> None:
    sweeping.sweep()


@app.task(name="lakmus.tick")
def tick() -> None:
    periodic.tick()
