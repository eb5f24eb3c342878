"""A correction rewrites a group's ratings. Within its own page, a row needs no new index entry."""

from typing import Any

from django.db import migrations


def leave_room(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("ALTER TABLE ratings_rating SET (fillfactor = 47)")


class Migration(migrations.Migration):
    dependencies = [("ratings", "0005_fewer_indexes")]

    operations = [migrations.RunPython(leave_room, migrations.RunPython.noop)]
