"""Telling a database's passing trouble from a fault of the work itself."""

import sqlite3

from django.db import InterfaceError, OperationalError

# PostgreSQL's codes for a lost connection, a deadlock, too many clients, and a shutdown.
_PASSING_STATES = ("08", "40", "53300", "57P")


def is_passing(error: BaseException) -> bool:
    """Whether the same work may well succeed later. A full disk, for one, is not such an error."""
    if not isinstance(error, InterfaceError | OperationalError):
        return False
    cause = error.__cause__
    if isinstance(cause, sqlite3.Error):
        return getattr(cause, "sqlite_errorname", "").startswith("SQLITE_BUSY")
    # With no code, the server did not answer at all.
    state = getattr(cause, "sqlstate", None)
    return state is None or state.startswith(_PASSING_STATES)
