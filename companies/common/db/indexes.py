"""Indexes and orders that mean the same on SQLite and on PostgreSQL."""

from django.db.models import F, FloatField, Func, Index, OrderBy, Q


def highest_first(score: str) -> OrderBy:
    """Unknown scores come last. An index on SQLite cannot say NULLS LAST, but can hold this."""
    return Func(
        F(score), template="COALESCE(%(expressions)s, -1)", output_field=FloatField()
    ).desc()


def where_set(field: str, name: str) -> Index:
    """For a foreign key that few rows have, so that the others are not indexed."""
    return Index(fields=[field], condition=Q(**{f"{field}__isnull": False}), name=name)
