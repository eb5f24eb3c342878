"""The broker of an installation that has no Redis: a folder of message files."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        """Kombu writes a message in place, where a worker can find it still empty, and crash."""
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.draft")
        draft.write_text(dumps(payload))
        draft.rename(draft.with_suffix(f".{queue}.msg"))


class Transport(filesystem.Transport):
    Channel = Channel
    polling_interval = 0.05

    def drain_events(self, connection: Any, timeout: Any = None) -> None:  # type: ignore[override]
        """A worker acknowledges its finished tasks between calls, and till then takes no more."""
        super().drain_events(connection, timeout=self.polling_interval)
