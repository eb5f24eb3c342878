"""The folder in which an installation keeps everything: `LAKMUS_HOME`."""

import fcntl
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LOOPBACK, DEFAULT_PORT = "127.0.0.1", 8000


def lakmus_home() -> Path:
    home = Path(os.environ.get("LAKMUS_HOME") or "~/.lakmus").expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def folder(name: str) -> Path:
    path = lakmus_home() / name
    path.mkdir(parents=True, exist_ok=True)
    return path


@contextmanager
def exclusively(purpose: str) -> Iterator[None]:
    """Make other processes of this installation wait with the same work."""
    with (lakmus_home() / f"{purpose}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def secret_key_file() -> Path:
    return lakmus_home() / "secret-key"


def secret_key() -> str:
    """Generated on first start. Processes that start together all end up with the same one."""
    path = secret_key_file()
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(64))
            draft.flush()
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()


def remember_address(address: str) -> None:
    (lakmus_home() / "address").write_text(address)


def stated_address() -> str:
    """`LAKMUS_URL` as a browser writes it in `Origin`. It has no path, so case means nothing."""
    return os.environ.get("LAKMUS_URL", "").lower().rstrip("/")


def public_address() -> str:
    """Where printed links lead: `LAKMUS_URL`, else where the server last ran."""
    remembered = lakmus_home() / "address"
    fallback = (
        remembered.read_text() if remembered.exists() else f"http://{LOOPBACK}:{DEFAULT_PORT}"
    )
    return stated_address() or fallback.rstrip("/")
