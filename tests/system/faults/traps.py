"""Places in a real worker's work where a test can hold it, crash it or kill it.

`import` is inside an import's transaction, with its filings written. `rating` is inside a group's,
with its ratings and alerts written. `group` is before a group is computed, outside any transaction.
`page` is in the ranking page, between reading its order and reading its rows.
"""

import os
import signal
import time
from contextlib import suppress

from django.apps import AppConfig

from tests.support.servers import wait_for


class Trap:
    """The test's side. `hold once` catches one worker, and the other actions catch them all."""

    def __init__(self, home, point, action):
        self.path = home / f"{point}.trap"
        for earlier in self._marks():
            earlier.unlink()
        draft = self.path.with_suffix(".draft")
        draft.write_text(action)
        draft.rename(self.path)

    def _marks(self):
        return self.path.parent.glob(f"{self.path.stem}.caught.*")

    def caught(self, count=1):
        """The ids of the processes, once that many have come."""
        wait_for(lambda: len(list(self._marks())) >= count)
        return [int(mark.name.split(".")[2]) for mark in self._marks()]

    def release(self):
        for path in (self.path, *self._marks()):
            path.unlink(missing_ok=True)


def spring(point):
    from django.conf import settings

    trap = settings.LAKMUS_HOME / f"{point}.trap"
    mark = trap.with_suffix(f".caught.{os.getpid()}.{time.time_ns()}")
    with suppress(FileNotFoundError):
        action = trap.read_text()
        if action == "hold once":
            trap.rename(mark)
        else:
            mark.touch()
        if action == "crash":
            raise RuntimeError("an invented fault")
        if action == "die":
            os.kill(os.getpid(), signal.SIGKILL)
        while mark.exists() and (action == "hold once" or trap.exists()):
            time.sleep(0.05)


def rate_group(job):
    from django.utils.module_loading import import_string

    spring("group")
    import_string(Traps.rating_handler)(job)


class Traps(AppConfig):
    name = "tests.system.faults"

    def ready(self):
        from dataclasses import replace

        from companies.filings.signals import companies_changed
        from companies.jobs.kinds import KINDS
        from diagnostics.rankings import ranking
        from diagnostics.ratings.apps import RATING_JOB
        from diagnostics.ratings.computing import scheduling
        from diagnostics.ratings.signals import results_published

        companies_changed.connect(lambda **signal: spring("import"), weak=False)
        results_published.connect(lambda **signal: spring("rating"), weak=False)
        paginate = ranking.paginate
        ranking.paginate = lambda *arguments: spring("page") or paginate(*arguments)
        # However small the groups are, several workers must share them.
        scheduling.GROUPS_IN_A_JOB = 1
        Traps.rating_handler = KINDS[RATING_JOB].handler
        KINDS[RATING_JOB] = replace(KINDS[RATING_JOB], handler=f"{__name__}.rate_group")
