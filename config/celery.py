"""What `celery --app config.celery` loads: the settings, the app, and the process's own set-up."""

import logging
import os
import sys
from pathlib import Path
from typing import Any

from celery import signals

from config.garbage import collect_garbage_rarely

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

from companies.jobs.celery_app import app

__all__ = ["app"]


@signals.celeryd_init.connect
def _tune_the_worker(**signal: Any) -> None:
    collect_garbage_rarely()


@signals.celeryd_init.connect
@signals.setup_logging.connect
def _keep_our_logging(**signal: Any) -> None:
    """Keep our logging: Celery leaves the loggers alone if `setup_logging` has a receiver."""
    logging.captureWarnings(True)


@signals.celeryd_init.connect
def _drop_banners(**signal: Any) -> None:
    """Discard stdout unless it is a terminal: Celery's plain exit text would reach the log."""
    if sys.__stdout__ and not sys.__stdout__.isatty():
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), sys.__stdout__.fileno())
