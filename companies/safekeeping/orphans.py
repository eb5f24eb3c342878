"""Finds rows that point at nothing, where the database has no foreign key to forbid it."""

from collections.abc import Iterator

from django.apps import apps
from django.db.models import Exists, ForeignKey, OuterRef, QuerySet

from companies.common.db.snapshots import snapshot


def count_orphans() -> dict[str, int]:
    """Count orphans in all organisations, by "app.Model.field". Fields with none are omitted."""
    with snapshot():
        counts = {str(key): _orphans(key).count() for key in _unchecked_keys()}
    return {name: count for name, count in counts.items() if count}


def _unchecked_keys() -> Iterator[ForeignKey]:
    for model in apps.get_models(include_auto_created=True):
        for field in model._meta.concrete_fields:
            if isinstance(field, ForeignKey) and not getattr(field, "db_constraint", True):
                yield field


def _orphans(key: ForeignKey) -> QuerySet:
    targets: QuerySet = QuerySet(key.related_model).filter(pk=OuterRef(key.attname))
    return QuerySet(key.model).filter(~Exists(targets), **{f"{key.attname}__isnull": False})
