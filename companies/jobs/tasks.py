"""The Celery tasks. They open each tenant's scope themselves."""

from typing import Any

from celery import signals
from django.utils.module_loading import import_string

from companies.jobs import periodic, sweeping, turns
from companies.jobs.kinds import KINDS
from config.celery import app


@signals.worker_init.connect
def _import_handlers(**signal: Any) -> None:
    """Once for all the worker's processes, and before any job waits for it."""
    for kind in KINDS.values():
        import_string(kind.handler)


@app.task(name="lakmus.work")
def work() -> None:
    turns.work()


@app.task(name="lakmus.run_job")
def run_job(organisation_id: int, job_id: int) -> None:
    """One job, out of turn."""
    turns.run_in_scope(organisation_id, job_id)


@app.task(name="lakmus.sweep")
def sweep() -> None:
    sweeping.sweep()


@app.task(name="lakmus.tick")
def tick() -> None:
    periodic.tick()
