"""PostgreSQL would try to compress each table's floats, and then could not read a piece of one."""

from typing import Any

from django.db import migrations


def store_uncompressed(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("ALTER TABLE ratings_grouptable ALTER packed SET STORAGE EXTERNAL")
        editor.execute("ALTER TABLE ratings_groupfit ALTER summary SET STORAGE EXTERNAL")


class Migration(migrations.Migration):
    dependencies = [("ratings", "0003_bulk_tables")]

    operations = [migrations.RunPython(store_uncompressed, migrations.RunPython.noop)]
