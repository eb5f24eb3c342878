"""Writes frames into the active organisation's tables, with no model instance for each row."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from django.apps import apps
from django.db import IntegrityError, connection, transaction

from companies.common.db import postgresql
from companies.common.db.bulk import driver
from companies.organisations.scope import BulkModel, TenantModel, active_organisation


def as_rows(instances: Sequence[TenantModel]) -> pd.DataFrame:
    """Convert unsaved instances to a frame for `insert_frame`."""
    return pd.DataFrame(
        {
            field.column: field.get_db_prep_save(getattr(each, field.attname), connection)
            for field in each._meta.concrete_fields
            if field.name not in ("id", "organisation")
        }
        for each in instances
    )


@transaction.atomic(savepoint=False)
def insert_frame(model: type[TenantModel], frame: pd.DataFrame) -> None:
    """Insert a frame whose columns are the table's. NaN is stored as NULL."""
    if len(frame):
        _lock_organisation_key()
        driver().insert(model, _columns(frame))


@transaction.atomic(savepoint=False)
def update_frame(model: type[TenantModel], frame: pd.DataFrame) -> None:
    """Set the frame's columns in the rows whose ids are its index."""
    if len(frame):
        keys = _columns(frame.index.to_frame(name="id"))
        driver().update(model, _columns(frame) | keys, list(keys))


def tidy_tables() -> None:
    if connection.vendor == "postgresql" and not connection.in_atomic_block:
        models = apps.get_models()
        postgresql.vacuum_tables_that_grew(m for m in models if issubclass(m, BulkModel))


def _lock_organisation_key() -> None:
    """Check that the organisation exists and block its deletion until commit.

    This stands in for a foreign key.
    """
    lock = " FOR KEY SHARE" if connection.vendor == "postgresql" else ""
    organisation = active_organisation()
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT 1 FROM {organisation._meta.db_table} WHERE id = %s{lock}", [organisation.pk]
        )
        if not cursor.fetchone():
            raise IntegrityError("The organisation has been deleted.")


def _columns(frame: pd.DataFrame) -> dict[str, np.ndarray]:
    columns = {str(name): _values(column) for name, column in frame.items()}
    return columns | {"organisation_id": np.full(len(frame), active_organisation().pk)}


def _values(column: pd.Series) -> np.ndarray:
    """Return a column as an array, with NaN or None for unknown."""
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufO"
    return column.to_numpy() if is_plain else column.to_numpy(object, na_value=None)  # type: ignore[call-overload]
