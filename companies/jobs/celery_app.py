"""The Celery app. Messages only wake a worker: what must be done is in the jobs table."""

import sys
from typing import Any

from celery import Celery, signals
from django.conf import settings
from django.db import close_old_connections

from companies.common import home

SECONDS_BETWEEN = {
    "lakmus.sweep": settings.LAKMUS_HEARTBEAT_SECONDS,
    "lakmus.tick": 2 * settings.LAKMUS_HEARTBEAT_SECONDS,
}


def _broker() -> dict[str, Any]:
    if settings.REDIS_URL:
        return {
            "broker_url": settings.REDIS_URL,
            "broker_transport_options": {
                # With the broker down an upload must not wait. These are the sender's retries.
                "max_retries": 0,
                "socket_connect_timeout": 2,
                "socket_timeout": 2,
                "socket_keepalive": True,
            },
            # A late acknowledgement that Redis is not there to take keeps its place in the
            # prefetch for ever, and a worker with no place left never reads a message again.
            "task_acks_late": False,
            "worker_prefetch_multiplier": 0,
            "worker_disable_prefetch": True,
        }
    messages = str(home.folder("broker/messages"))
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "companies.jobs.file_broker:Transport",
        "broker_transport_options": {
            "data_folder_in": messages,
            "data_folder_out": messages,
            "control_folder": str(home.folder("broker/control")),
        },
        # This broker's way to take a message only when a process is free.
        "task_acks_late": True,
        "worker_prefetch_multiplier": 1,
    }


app = Celery("lakmus", include=["companies.jobs.tasks", "companies.jobs.liveness"])
app.conf.update(
    **_broker(),
    # Celery would close the database's connection at each task, and a new one starts cold.
    CELERY_DB_REUSE_MAX=sys.maxsize,
    beat_schedule={
        task: {"task": task, "schedule": seconds, "options": {"expires": max(seconds, 10)}}
        for task, seconds in SECONDS_BETWEEN.items()
    },
    beat_scheduler="companies.jobs.liveness:Scheduler",
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    task_ignore_result=True,
    task_publish_retry=False,
    # Workers read the queues in turn, so periodic tasks do not wait behind a backlog.
    task_queues={"celery": {}, "clock": {"exchange": "clock", "routing_key": "clock"}},
    task_routes={task: {"queue": "clock"} for task in SECONDS_BETWEEN},
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    # In KiB. A swollen process is replaced, which takes seconds. A region's import stays under it.
    worker_max_memory_per_child=1_400_000,
    worker_proc_alive_timeout=60,
)


@signals.task_prerun.connect
@signals.task_postrun.connect
def _check_the_connection(**signal: Any) -> None:
    """Close a broken or old database connection, as Django does around a request."""
    close_old_connections()
