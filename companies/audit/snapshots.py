"""Reads the affected rows before and after a write, to find what changed."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db import models

from companies.audit.changes import Change, Values
from companies.audit.subjects import Subject, registry
from companies.organisations.write_hooks import Write

# As many as a page lets anybody change at once.
MOST_LISTED = 2000


class Snapshot:
    """The rows that a write affects. Create it just before the write, and call `changes` after."""

    def __init__(self, write: Write, model: Any, subject: Subject, path: str) -> None:
        self.write, self.model, self.subject, self.path = write, model, subject, path
        self.ids, self.unlisted = self._ids_of_instances(), 0
        if write.rows is not None:
            ids = write.rows.order_by(path).values_list(path, flat=True).distinct()
            self.ids = set(ids[:MOST_LISTED])
            self.unlisted = ids.count() - MOST_LISTED if len(self.ids) == MOST_LISTED else 0
        self.before = self._read(self.ids)

    @classmethod
    def of(cls, write: Write, only_bulk: bool) -> "Snapshot | None":
        """Return a snapshot for the write, or None if the log keeps nothing of what it writes."""
        model, path = write.model, "pk"
        if whole := registry().parts.get(model):
            link: Any = model._meta.get_field(whole)
            model, path = link.related_model, link.attname
        subject = registry().by_model.get(model)
        if subject is None or (only_bulk and not subject.is_bulk):
            return None
        if subject.is_routine and any(row.pk is None for row in write.instances):
            return None
        if write.columns is not None and not whole:
            set_fields = {model._meta.get_field(column).name for column in write.columns}
            if set_fields.isdisjoint({*subject.values, *subject.columns}):
                return None
        return cls(write, model, subject, path)

    def changes(self) -> Iterator[Change]:
        after = self._read(self.ids | self._ids_of_instances())
        for pk in sorted({*self.before, *after}):
            old_name, old = self.before.get(pk, ("", None))
            name, new = after.get(pk, (old_name, None))
            if old != new:
                for key in (k for k, value in self.subject.values.items() if value.is_itemised):
                    self._keep_differing_items(key, old, new)
                yield Change(subject=self.subject.key, id=pk, name=name, before=old, after=new)

    def _keep_differing_items(self, key: str, *sides: Values | None) -> None:
        old, new = ((side or {}).get(key) or {} for side in sides)
        differing = [i for i in old | new if i not in old or i not in new or old[i] != new[i]]
        self.unlisted += len(differing[MOST_LISTED:])
        for side, items in zip(sides, (old, new), strict=True):
            if side is not None:
                side[key] = {i: items[i] for i in differing[:MOST_LISTED] if i in items} or None

    def _ids_of_instances(self) -> set[int]:
        return {getattr(row, self.path) for row in self.write.instances} - {None}

    def _read(self, ids: Collection[int]) -> dict[int, tuple[str, Values]]:
        # Locked, so that another writer's change is not taken for this one.
        rows = self.model._base_manager.filter(pk__in=ids).select_for_update(no_key=True)
        files = (f.name for f in self.model._meta.fields if isinstance(f, models.BinaryField))
        rows = rows.defer(*files).prefetch_related(*self.subject.related)
        named = ((row, self.subject.name(row)) for row in rows)
        return {row.pk: (name, self.subject.values_of(row)) for row, name in named if name}
