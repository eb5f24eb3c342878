"""Gunicorn's configuration: its messages go to the same log as the rest."""

from typing import Any

from gunicorn import glogging

from config.garbage import collect_garbage_rarely


class Logger(glogging.Logger):
    def setup(self, cfg: Any) -> None:
        self.error_log.setLevel("WARNING")
        self.error_log.propagate = True


def on_starting(server: Any) -> None:
    """Tune garbage collection in the master process, whose setting the workers inherit."""
    collect_garbage_rarely()
