"""The registry of packed data that an export also writes as CSV."""

UNPACKINGS: dict[str, str] = {}


def register_unpacking(folder: str, path: str) -> None:
    """Register the function at `path`, which returns a frame for each CSV file in `folder`."""
    UNPACKINGS[folder] = path
