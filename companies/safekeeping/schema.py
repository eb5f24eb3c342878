"""The database's tables as of some migrations, and the counters behind their ids."""

from collections.abc import Iterable

from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext_lazy as _

from companies.safekeeping.archives import ArchiveError

Step = tuple[str, str]
LATER_RELEASE = _("The data are of a later release of Lakmus (%s). Upgrade it first.")
_SEQUENCE = "pg_get_serial_sequence(%s, %s)::regclass"


def applied_migrations() -> set[Step]:
    return set(MigrationLoader(connection).applied_migrations)


def models_as_of(migrations: Iterable[Step]) -> dict[str, type[models.Model]]:
    """Return the historical models by label. They have no tenant scope and no guards."""
    loader, steps = MigrationLoader(None), sorted(migrations)
    if unknown := [step for step in steps if step not in loader.graph.nodes]:
        raise ArchiveError(LATER_RELEASE % ".".join(unknown[0]))
    state = loader.graph.make_state(steps, real_apps=loader.unmigrated_apps)
    return {
        model._meta.label_lower: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def migrate_to(wanted: set[Step]) -> None:
    """Migrate backwards or forwards until exactly these migrations are applied."""
    for backwards in (True, False):
        executor = MigrationExecutor(connection)
        applied = set(executor.loader.applied_migrations)
        steps = applied - wanted if backwards else wanted - applied
        leaves = executor.loader.graph.leaf_nodes()
        in_order = executor.migration_plan(leaves, clean_start=True)
        plan = [(m, backwards) for m, _back in in_order if (m.app_label, m.name) in steps]
        executor.migrate(leaves, plan[::-1] if backwards else plan)


def last_id(model: type[models.Model]) -> int | None:
    """Return the highest id ever issued. Links in old mail name ids, so none may be reused."""
    if not model._meta.auto_field:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(
                "SELECT seq FROM sqlite_sequence WHERE name = %s", [model._meta.db_table]
            )
        else:
            cursor.execute(f"SELECT pg_sequence_last_value({_SEQUENCE})", _names(model))
        row = cursor.fetchone()
    return row[0] if row else None


def set_last_id(model: type[models.Model], last: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            table = model._meta.db_table
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        else:
            cursor.execute(f"SELECT setval({_SEQUENCE}, %s)", [*_names(model), last])


def _names(model: type[models.Model]) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), str(model._meta.pk.column)]
