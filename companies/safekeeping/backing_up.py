"""Backs up every table and stored file of the installation while it runs."""

from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from companies.common.db.snapshots import snapshot
from companies.common.home import secret_key_file
from companies.safekeeping import archives, schema
from companies.safekeeping.rows import write_rows

FORMAT, FORMAT_VERSION = "lakmus-backup", 1
SECRET_KEY_MEMBER = "secret-key"
_TRIES = 3


def key_fingerprint(key: str) -> str:
    return salted_hmac(FORMAT, "fingerprint", key, algorithm="sha256").hexdigest()[:16]


def back_up(path: Path) -> dict[str, Any]:
    """Write a backup and return its manifest. The database is taken as is, even if unmigrated."""
    for _try in range(_TRIES):
        with archives.replacing(path) as output:
            contents = _write(output)
        # A file that was deleted with its row in mid-backup is worth starting again for.
        missing = set(contents["missing_files"])
        if not missing or missing <= _stored_files():
            break
    return contents


def _stored_files() -> set[str]:
    models = schema.models_as_of(schema.applied_migrations()).values()
    return archives.stored_files(model._base_manager.all() for model in models)


def _write(output: IO[bytes]) -> dict[str, Any]:
    with archives.new_archive(output) as archive, snapshot():
        migrations, tables = sorted(schema.applied_migrations()), {}
        if not migrations:
            message = _("There is nothing to back up. Check LAKMUS_HOME and DATABASE_URL.")
            raise archives.ArchiveError(message)
        files = archives.add_files(archive, _stored_files())
        for label, model in schema.models_as_of(migrations).items():
            columns = [field.attname for field in model._meta.concrete_fields]
            with archives.new_member(archive, archives.table_member(label)) as member:
                count = write_rows(model._base_manager.all(), columns, member, named=False)
            tables[label] = {"rows": count, "last_id": schema.last_id(model), "columns": columns}
        # A key that comes from the environment is the operator's to keep.
        generated = secret_key_file()
        if generated.exists() and generated.read_text().strip() == settings.SECRET_KEY:
            archive.writestr(SECRET_KEY_MEMBER, settings.SECRET_KEY)
        contents = {
            "key_fingerprint": key_fingerprint(settings.SECRET_KEY),
            "migrations": migrations,
            "tables": tables,
            **files,
        }
        archives.add_manifest(archive, FORMAT, FORMAT_VERSION, contents)
    return contents
