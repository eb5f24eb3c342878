"""Tells a transient database error from a fault in the work itself."""

import sqlite3

from django.db import InterfaceError, OperationalError

# PostgreSQL's codes for a lost connection, a deadlock, too many clients, and a shutdown.
_TRANSIENT_STATES = ("08", "40", "53300", "57P")


def is_transient(error: BaseException) -> bool:
    """Return whether an error is transient, so a retry may succeed. A full disk is not."""
    if not isinstance(error, InterfaceError | OperationalError):
        return False
    cause = error.__cause__
    if isinstance(cause, sqlite3.Error):
        return getattr(cause, "sqlite_errorname", "").startswith("SQLITE_BUSY")
    # With no code, the server did not answer at all.
    state = getattr(cause, "sqlstate", None)
    return state is None or state.startswith(_TRANSIENT_STATES)
