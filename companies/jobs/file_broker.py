"""The broker of an installation that has no Redis: a folder of message files."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        """Write a message atomically.

        Kombu writes in place, so a worker can find it empty and crash.
        """
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.draft")
        draft.write_text(dumps(payload))
        draft.rename(draft.with_suffix(f".{queue}.msg"))


class Transport(filesystem.Transport):
    Channel = Channel
    polling_interval = 0.05

    def drain_events(self, connection: Any, timeout: Any = None) -> None:  # type: ignore[override]
        """Poll briefly: a worker must acknowledge tasks, between calls, before it takes more."""
        super().drain_events(connection, timeout=self.polling_interval)
