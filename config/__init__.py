"""Settings, routes, the Celery app and the `lakmus` command."""

import os

# The matrices here are narrow, so more threads only spin, and slow every process on the machine.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
