class RefusedError(Exception):
    """The report cannot be made. Its message says why, in the active language."""
