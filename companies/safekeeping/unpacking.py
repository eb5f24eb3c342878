"""What an export also writes as CSV, because its table has it packed."""

UNPACKINGS: dict[str, str] = {}


def register_unpacking(folder: str, path: str) -> None:
    """`path` is that of a function that gives a frame for each file."""
    UNPACKINGS[folder] = path
