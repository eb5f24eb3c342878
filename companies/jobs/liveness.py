"""Liveness for workers and the scheduler, which answer no requests and so touch a file."""

import logging
from pathlib import Path
from typing import Any

from celery import beat, bootsteps
from django.conf import settings

from companies.jobs.celery_app import app

logger = logging.getLogger(__name__)


def _touch() -> None:
    if settings.LAKMUS_PULSE_FILE:
        Path(settings.LAKMUS_PULSE_FILE).touch()


class Scheduler(beat.Scheduler):
    def apply_async(self, *args: Any, **kwargs: Any) -> None:
        try:
            super().apply_async(*args, **kwargs)
        except beat.SchedulingError as error:
            # Celery would log two tracebacks, every few seconds of an outage.
            logger.warning("%s", error)
        else:
            _touch()


class _WhileConsuming(bootsteps.StartStopStep):
    requires = ("celery.worker.consumer.tasks:Tasks",)
    repeating: Any = None

    def start(self, parent: Any) -> None:
        self.repeating = parent.timer.call_repeatedly(settings.LAKMUS_HEARTBEAT_SECONDS, _touch)

    def stop(self, parent: Any) -> None:
        if self.repeating:
            self.repeating.cancel()


app.steps["consumer"].add(_WhileConsuming)
