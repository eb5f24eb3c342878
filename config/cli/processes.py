"""Keeps a few child processes alive, and stops them together."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from types import FrameType
from typing import Self

from companies.common.home import lakmus_home
from config.cli.console import CommandError, complain
from config.cli.console import gettext as _

_RESTARTS_IN_A_MINUTE = 5
_SECONDS_TO_STOP = 8
_PR_SET_PDEATHSIG = 1


def _end_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


@dataclass
class _Child:
    name: str
    arguments: Sequence[str]
    sockets: Sequence[int]
    starts: list[float] = field(default_factory=list)

    def start(self) -> None:
        self.starts = [*(t for t in self.starts if t > time.monotonic() - 60), time.monotonic()]
        # Celery and gunicorn import from their working folder, so it must not be the user's.
        self.process = subprocess.Popen(
            [sys.executable, "-m", *self.arguments],
            cwd=lakmus_home(),
            env=os.environ | {"LAKMUS_HOME": str(lakmus_home())},
            stdin=subprocess.DEVNULL,
            stdout=sys.stderr,
            pass_fds=self.sockets,
            start_new_session=True,
            preexec_fn=_end_with_parent,
        )

    def kill_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Supervisor:
    def __init__(self) -> None:
        self.children: list[_Child] = []
        self.is_stopping = False

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._stop)
        return self

    def __exit__(self, *exception: object) -> None:
        for child in self.children:
            child.process.terminate()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        for child in self.children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(deadline - time.monotonic(), 0))
            child.kill_group()

    def start(self, name: str, *arguments: str, sockets: Sequence[int] = ()) -> None:
        child = _Child(name, arguments, sockets)
        child.start()
        self.children.append(child)

    def run_until(self, is_reached: Callable[[], bool]) -> bool:
        """Supervise the children until `is_reached`. Return False if the user stops the command."""
        while not self.is_stopping:
            if is_reached():
                return True
            for child in self.children:
                if child.process.poll() is not None and not self.is_stopping:
                    self._restart(child)
            time.sleep(0.2)
        return False

    def _restart(self, child: _Child) -> None:
        if len(child.starts) > _RESTARTS_IN_A_MINUTE:
            raise CommandError(_("The process “%s” keeps stopping. See above.") % child.name)
        complain(_("The process “%s” stopped, and is starting again.") % child.name)
        child.kill_group()
        child.start()

    def _stop(self, number: int, frame: FrameType | None) -> None:
        self.is_stopping = True
