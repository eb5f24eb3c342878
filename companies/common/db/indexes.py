"""Indexes and orders that mean the same on SQLite and on PostgreSQL."""

from django.db.models import F, FloatField, Func, Index, OrderBy, Q


def highest_first(score: str) -> OrderBy:
    """Order by descending score, unknown last. SQLite can index this, but not NULLS LAST."""
    return Func(
        F(score), template="COALESCE(%(expressions)s, -1)", output_field=FloatField()
    ).desc()


def where_set(field: str, name: str) -> Index:
    """Return a partial index of the rows where `field` is set, for a mostly null foreign key."""
    return Index(fields=[field], condition=Q(**{f"{field}__isnull": False}), name=name)
