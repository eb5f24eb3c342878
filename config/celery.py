"""The Celery app. Messages only wake a worker: what must be done is in the jobs table."""

import os
from typing import Any

from celery import Celery
from django.conf import settings

from config import home

SECONDS_BETWEEN = {"lakmus.sweep": 15, "lakmus.tick": 10}

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")


def _broker() -> dict[str, Any]:
    if settings.REDIS_URL:
        return {"broker_url": settings.REDIS_URL}
    messages = str(home.folder("broker/messages"))
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "config.broker:Transport",
        "broker_transport_options": {
            "data_folder_in": messages,
            "data_folder_out": messages,
            "control_folder": str(home.folder("broker/control")),
        },
    }


app = Celery("lakmus", include=["companies.jobs.tasks"])
app.conf.update(
    **_broker(),
    beat_schedule={
        task: {"task": task, "schedule": seconds, "options": {"expires": seconds}}
        for task, seconds in SECONDS_BETWEEN.items()
    },
    beat_scheduler="celery.beat:Scheduler",
    task_ignore_result=True,
    # With the broker down an upload must not wait: the sweeper will queue its job later.
    task_publish_retry=False,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_prefetch_multiplier=1,
)
