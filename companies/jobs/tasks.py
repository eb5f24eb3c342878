"""The Celery tasks. They take ids, and open the tenant's scope themselves."""

from companies.jobs import periodic, running
from companies.organisations.models import Organisation
from companies.organisations.scope import tenant
from config.celery import app


@app.task(name="lakmus.run_job")
def run_job(organisation_id: int, job_id: int) -> None:
    if organisation := Organisation.objects.filter(pk=organisation_id).first():
        with tenant(organisation):
            running.run(job_id)


@app.task(name="lakmus.sweep")
def sweep() -> None:
    running.sweep()


@app.task(name="lakmus.tick")
def tick() -> None:
    periodic.tick()
