"""The garbage collector's setting for the processes that Lakmus itself starts."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Raise the threshold from 700, at which collecting takes a tenth of a large import's time."""
    gc.set_threshold(50_000)
    # Otherwise a short command spends a fifth of its time collecting on its way out.
    atexit.register(gc.freeze)
