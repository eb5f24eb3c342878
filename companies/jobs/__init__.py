"""Background work. A job is a row, written with the change that needs it."""
