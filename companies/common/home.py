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
    """Hold a file lock, so that this installation's processes do the same work one at a time."""
    with (lakmus_home() / f"{purpose}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def secret_key_file() -> Path:
    return lakmus_home() / "secret-key"


def secret_key() -> str:
    """Return the secret key, generated on first use. Concurrent processes all get the same one."""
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
    """Return `LAKMUS_URL` as a browser writes `Origin`. It has no path, so case is irrelevant."""
    return os.environ.get("LAKMUS_URL", "").lower().rstrip("/")


def public_address() -> str:
    """Return the base of printed links: `LAKMUS_URL`, or else where the server last ran."""
    remembered = lakmus_home() / "address"
    fallback = (
        remembered.read_text() if remembered.exists() else f"http://{LOOPBACK}:{DEFAULT_PORT}"
    )
    return stated_address() or fallback.rstrip("/")
