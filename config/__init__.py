"""Settings, routes, the Celery app and the `lakmus` command. No app imports this package."""

import os

from companies.common.moves import keep_old_paths

keep_old_paths()
# The matrices here are narrow, so more threads only spin, and slow every process on the machine.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
