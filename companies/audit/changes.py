"""The stored form of a change to one object, and the merging of such changes."""

from collections.abc import Iterable
from typing import Any, TypedDict

Values = dict[str, Any]


class Change(TypedDict):
    """One object's values before and after. `before` is None if added, `after` if removed."""

    subject: str
    id: int
    name: str
    before: Values | None
    after: Values | None


def net(changes: Iterable[Change]) -> list[Change]:
    """Merge the changes into one per object, first state to last, keeping only what differs."""
    by_thing: dict[tuple[str, int], Change] = {}
    for change in changes:
        thing = change["subject"], change["id"]
        by_thing[thing] = _joined(by_thing[thing], change) if thing in by_thing else change
    return [_trimmed(c) for c in by_thing.values() if c["before"] != c["after"]]


def _joined(first: Change, last: Change) -> Change:
    before = None if first["before"] is None else (last["before"] or {}) | first["before"]
    after = None if last["after"] is None else (first["after"] or {}) | last["after"]
    return last | {"before": before, "after": after}


def _trimmed(change: Change) -> Change:
    before, after = change["before"], change["after"]
    if before is None or after is None:
        return change
    keys = [key for key in after if before[key] != after[key]]
    return change | {"before": {k: before[k] for k in keys}, "after": {k: after[k] for k in keys}}
