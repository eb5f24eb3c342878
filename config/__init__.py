"""Settings, routes, the Celery app and the `lakmus` command."""

import gc
import os

# The matrices here are narrow, so more threads only spin, and slow every process on the machine.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# At the default of 700, collecting among a large table's rows takes a tenth of an import's time.
gc.set_threshold(50_000)
