"""Writes the audit log. An entry shares the transaction of the change that it records."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from django.db import transaction
from django_scopes import get_scope

from companies.accounts.models import User
from companies.audit.changes import Change, net
from companies.audit.models import EXPORT, ActorKind, AuditEntry
from companies.audit.snapshots import Snapshot
from companies.common.ui.formats import folded
from companies.organisations.access import memberships_of
from companies.organisations.scope import active_organisation, tenant
from companies.organisations.write_hooks import Write, watching

# What `update`, `delete` and `bulk_create` give when they have touched no row.
_NOTHING_WRITTEN: tuple = (0, (0, {}), [])


class Actor(NamedTuple):
    kind: ActorKind
    name: str
    request: str


class Act:
    """A request or command being logged.

    `identify` is called late: the API authenticates in its view.
    """

    def __init__(self, identify: Callable[[], Actor]) -> None:
        self.identify = identify
        self.tokens: dict[int, uuid.UUID] = defaultdict(uuid.uuid4)
        self.is_bulk = False

    def watch(self, write: Write, perform: Callable[[], Any]) -> Any:
        if not _is_in_a_tenant():
            return perform()
        with transaction.atomic(savepoint=False):
            snapshot = Snapshot.of(write, only_bulk=self.is_bulk)
            result = perform()
            if snapshot is None:
                if result not in _NOTHING_WRITTEN:
                    self.open()
            else:
                self.is_bulk |= snapshot.subject.is_bulk
                if changes := list(snapshot.changes()):
                    self.add(changes, snapshot.unlisted)
        return result

    def open(self, **contents: Any) -> None:
        """Create the entry if it is missing.

        Check each time: an earlier write may be rolled back.
        """
        if not self._entry().exists():
            kind, name, request = self.identify()
            with watching(None):
                AuditEntry(
                    act=self._token(), actor_kind=kind, actor=name, request=request, **contents
                ).save()

    def add(self, changes: Iterable[Change], unlisted: int = 0) -> None:
        self.open()
        entry = self._entry().get()
        merged = net([*entry.changes, *changes])
        self._entry().update(
            changes=merged,
            unlisted=entry.unlisted + unlisted,
            subjects=_between_spaces(change["subject"] for change in merged),
            search_text=folded(" ".join(dict.fromkeys(change["name"] for change in merged))),
        )

    def export(self, file_name: str) -> None:
        subjects = _between_spaces([EXPORT])
        self.open(file_name=file_name, subjects=subjects, search_text=folded(file_name))

    def _token(self) -> uuid.UUID:
        return self.tokens[active_organisation().pk]

    def _entry(self) -> Any:
        return AuditEntry._base_manager.filter(act=self._token())


_act: ContextVar[Act | None] = ContextVar("act", default=None)


@contextmanager
def recording(act: Act) -> Iterator[Act]:
    token = _act.set(act)
    try:
        with watching(act.watch):
            yield act
    finally:
        _act.reset(token)


def by_command(name: str) -> AbstractContextManager[Act]:
    command = f"lakmus {name}"
    return recording(Act(lambda: Actor(ActorKind.COMMAND, command, command)))


def note(change: Change) -> None:
    """Log a change that no row shows by itself. Call it inside that change's transaction."""
    if act := _act.get():
        act.add([change])


def note_second_factor(user: User, is_on: bool, **signal: Any) -> None:
    before, after = {"second_factor": not is_on}, {"second_factor": is_on}
    for member in memberships_of(user):
        with tenant(member.organisation):
            note(
                Change(subject="member", id=member.pk, name=user.email, before=before, after=after)
            )


def _between_spaces(keys: Iterable[str]) -> str:
    return " ".join(["", *sorted(set(keys)), ""])


def _is_in_a_tenant() -> bool:
    scope = get_scope()
    return bool(scope.get("_enabled", True) and scope.get("organisation"))
