"""Formats audit entries in the reader's language."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from companies.audit.changes import Change
from companies.audit.models import AuditEntry
from companies.audit.subjects import Difference, Subject, Value, registry
from companies.organisations.scope import active_organisation


@dataclass(frozen=True)
class WordedChange:
    action: str
    title: str
    name: str
    link: str
    differences: list[Difference]

    @property
    def verb(self) -> str:
        return {
            "added": pgettext("audit log", "added"),
            "changed": pgettext("audit log", "changed"),
            "removed": pgettext("audit log", "removed"),
        }[self.action]


def worded(change: Change) -> WordedChange:
    """Format a change for display. A subject that a later release dropped is shown by its keys."""
    key, before, after = change["subject"], change["before"], change["after"]
    subject = registry().by_key.get(key, Subject(key, key))
    has_page = subject.page and after is not None
    link = (
        reverse(subject.page, args=[active_organisation().slug, change["id"]]) if has_page else ""
    )
    action = "added" if before is None else "removed" if after is None else "changed"
    differences = subject.compare(change) if subject.compare else _differences(change, subject)
    return WordedChange(action, str(subject.title), change["name"], link, list(differences))


def worded_changes(entry: AuditEntry, most: int | None = None) -> list[WordedChange]:
    return [worded(change) for change in entry.changes[:most]]


def actor_title(entry: AuditEntry) -> str:
    return entry.actor or _("Someone who was not signed in")


def _differences(change: Change, subject: Subject) -> Iterator[Difference]:
    before, after = change["before"], change["after"]
    unset = pgettext("audit log", "not set")
    stored = before or after or {}
    for key in (key for key in {**subject.values, **stored} if key in stored):
        value = subject.values.get(key, Value(key))
        if before is not None and after is not None:
            old, new = (_shown(value, side[key]) or unset for side in (before, after))
        else:
            old, new = (_shown(value, (side or {}).get(key)) for side in (before, after))
        if old or new:
            yield Difference(str(value.title), old, new)


def _shown(value: Value, stored: Any) -> str:
    return "" if stored is None else str(value.show(stored))
