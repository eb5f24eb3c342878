"""The Celery tasks. They open each tenant's scope themselves."""

from companies.jobs import periodic, sweeping, turns
from config.celery import app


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
