"""The tenant scope. Outside one, no tenant's row can be read or written."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from django.db import models
from django.db.models import F
from django.db.models.lookups import Exact
from django_scopes import ScopeError, get_scope, scope, scopes_disabled

from companies.organisations.reach import EVERY_COMPANY, ids_in
from companies.organisations.write_hooks import Write, watched

if TYPE_CHECKING:
    from companies.organisations.models import Organisation

Row = TypeVar("Row", bound="TenantModel")

# The `confined_by` of a table that says nothing about any one company.
NOTHING = "nothing"
# For a foreign key of a `BulkModel`.
UNCHECKED: dict[str, Any] = {"db_index": False, "db_constraint": False}


def tenant(
    organisation: "Organisation", reach: str = EVERY_COMPANY
) -> AbstractContextManager[None]:
    """Enter an organisation's scope. With a `reach`, its other companies' rows are hidden too."""
    return scope(organisation=organisation, reach=reach)


def unconfined() -> AbstractContextManager[None]:
    """Lift the reach, for work on a confined member's behalf that shows them nothing it reads."""
    return tenant(active_organisation())


def active_reach() -> str:
    reach: str = get_scope().get("reach", EVERY_COMPANY)
    return reach


def across_tenants() -> AbstractContextManager[None]:
    """Lift the tenant scope, for the few reads that find the tenant. Nothing can be created."""
    return scopes_disabled()


def active_organisation() -> "Organisation":
    current = get_scope()
    organisation = current.get("organisation")
    if not current.get("_enabled", True) or not isinstance(organisation, models.Model):
        raise ScopeError("Tenant data was used with no organisation in scope.")
    return current["organisation"]


class _OfTenant(Exact):
    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        """Hint selectivity: SQLite takes a tenant for ten rows and scans it in each subquery."""
        sql, parameters = self.as_sql(compiler, connection)
        return f"likelihood({sql}, 0.1)", parameters


class TenantQuerySet(models.QuerySet[Row]):
    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows = list(objs)
        for row in rows:
            row.claim_for_tenant()
        create = partial(super().bulk_create, rows, *args, **kwargs)
        return watched(Write(self.model, instances=rows), create)

    def update(self, **values: Any) -> int:
        return watched(Write(self.model, self, columns=values), partial(super().update, **values))

    def delete(self) -> tuple[int, dict[str, int]]:
        return watched(Write(self.model, self), super().delete)


class TenantManager(models.Manager[Row]):
    _queryset_class = TenantQuerySet

    def none(self) -> models.QuerySet[Row]:
        """Return an empty queryset with no need of a scope: the API's schema is built in none."""
        return super().get_queryset().none()

    def get_queryset(self) -> models.QuerySet[Row]:
        rows = super().get_queryset()
        if not get_scope().get("_enabled", True):
            return rows
        return _confined(
            rows.filter(_OfTenant(F("organisation"), active_organisation().pk)), active_reach()
        )


def _confined(rows: models.QuerySet[Row], reach: str) -> models.QuerySet[Row]:
    path = rows.model.confined_by
    if reach == EVERY_COMPANY or path == NOTHING:
        return rows
    if not path:
        raise ScopeError(f"{rows.model.__name__} is closed to confined members.")
    if path.endswith("reach"):
        return rows.filter(**{path: reach})
    return rows.filter(**{f"{path}__in": ids_in(reach)})


class TenantModel(models.Model):
    """The base of models whose rows belong to an organisation.

    `confined_by` is the path from a row to its company, or to the reach that it was made in.
    """

    confined_by: ClassVar[str] = ""

    organisation = models.ForeignKey(
        "organisations.Organisation", models.CASCADE, related_name="+", editable=False
    )

    objects = TenantManager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.claim_for_tenant()
        watched(Write(type(self), instances=[self]), partial(super().save, *args, **kwargs))

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self.claim_for_tenant()
        delete = partial(super().delete, *args, **kwargs)
        return watched(Write(type(self), instances=[self]), delete)

    def claim_for_tenant(self) -> None:
        """Put a new row in the active organisation, and refuse any tie to another."""
        active = active_organisation().pk
        self.organisation_id = self.organisation_id or active
        related = (r for r in self._state.fields_cache.values() if isinstance(r, TenantModel))
        if any(row.organisation_id != active for row in (self, *related)):
            raise ScopeError(f"This {type(self).__name__} belongs to another organisation.")


class BulkModel(TenantModel):
    """A table that an import fills with `bulk`. It names its own indexes.

    PostgreSQL checks a foreign key row by row, which costs more than storing the row. So the keys
    that it fills have no constraint, and `bulk` holds the organisation once for all the rows.
    """

    organisation = models.ForeignKey(
        "organisations.Organisation",
        models.CASCADE,
        related_name="+",
        editable=False,
        db_index=False,
        db_constraint=False,
    )

    class Meta:
        abstract = True
