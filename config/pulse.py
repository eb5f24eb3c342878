"""A worker and the scheduler answer no requests, so they show their health by touching a file."""

from pathlib import Path
from typing import Any

from celery import beat, bootsteps
from django.conf import settings

from config.celery import app


def _touch() -> None:
    if settings.LAKMUS_PULSE_FILE:
        Path(settings.LAKMUS_PULSE_FILE).touch()


class Scheduler(beat.Scheduler):
    def apply_async(self, *args: Any, **kwargs: Any) -> Any:
        sent = super().apply_async(*args, **kwargs)
        _touch()
        return sent


class _WhileConsuming(bootsteps.StartStopStep):
    requires = ("celery.worker.consumer.tasks:Tasks",)
    repeating: Any = None

    def start(self, parent: Any) -> None:
        self.repeating = parent.timer.call_repeatedly(settings.LAKMUS_HEARTBEAT_SECONDS, _touch)

    def stop(self, parent: Any) -> None:
        if self.repeating:
            self.repeating.cancel()


app.steps["consumer"].add(_WhileConsuming)
