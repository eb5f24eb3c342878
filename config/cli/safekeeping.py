"""The `backup`, `restore`, `export-org`, `delete-org` and `check-data` commands."""

import getpass
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from companies.common.home import secret_key
from config.cli.console import CommandError, complain
from config.cli.console import gettext as _
from config.cli.database import changing_schema, opened_database, prepare_database
from config.cli.tenants import find_organisation


def backup(arguments: Namespace) -> None:
    with _archiving():
        from companies.safekeeping.backing_up import back_up

        manifest = back_up(_new_file(arguments))
    _report(_("The backup is written. Rows: %(rows)s, stored files: %(files)s."), manifest)


def restore(arguments: Namespace) -> None:
    with _archiving(), changing_schema():
        from companies.safekeeping import backing_up, restoring

        manifest = restoring.restore(arguments.file)
    _report(_("The backup is restored. Rows: %(rows)s, stored files: %(files)s."), manifest)
    key = os.environ.get("LAKMUS_SECRET_KEY") or secret_key()
    if backing_up.key_fingerprint(key) != manifest["key_fingerprint"]:
        complain(
            _(
                "It was made with another secret key. Until LAKMUS_SECRET_KEY is set to that one, "
                "earlier sessions and links in mail will not work."
            )
        )


def export_org(arguments: Namespace) -> None:
    prepare_database()
    with _archiving():
        from companies.audit.recording import by_command
        from companies.organisations.scope import tenant
        from companies.safekeeping.archives import replacing
        from companies.safekeeping.exporting import write_export

        with tenant(find_organisation(arguments.slug)), replacing(_new_file(arguments)) as output:
            manifest = write_export(output)
            with by_command("export-org") as act:
                act.export(arguments.file.name)
    _report(_("The export is written. Rows: %(rows)s, stored files: %(files)s."), manifest)


def delete_org(arguments: Namespace) -> None:
    prepare_database()
    from companies.audit.models import ActorKind
    from companies.safekeeping.erasing import erase

    organisation, typed = find_organisation(arguments.slug), arguments.confirm
    if typed is None and sys.stdin.isatty():
        complain(_("This deletes the organisation and all its data, and cannot be undone."))
        complain(_("To confirm, type “%s”") % organisation.slug)
        typed = sys.stdin.readline().strip()
    if typed != organisation.slug:
        raise CommandError(_("Nothing was deleted. Confirm with --confirm %s") % organisation.slug)
    with opened_database():
        erase(organisation, ActorKind.COMMAND, _operator())
    complain(_("“%s” and all its data are deleted.") % organisation.name)


def check_data(arguments: Namespace) -> None:
    prepare_database()
    from companies.safekeeping.orphans import count_orphans

    with opened_database():
        orphans = count_orphans()
    for field, count in orphans.items():
        print(f"{field}: {count}")
    if orphans:
        raise CommandError(_("Rows that point at missing ones: %s.") % sum(orphans.values()))
    complain(_("No row points at a missing one."))


def _operator() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        # A container can run as a user who has no name.
        return f"uid {os.getuid()}"


@contextmanager
def _archiving() -> Iterator[None]:
    from companies.safekeeping.archives import ArchiveError

    try:
        with opened_database():
            yield
    except ArchiveError as error:
        raise CommandError(str(error)) from error


def _new_file(arguments: Namespace) -> Path:
    path: Path = arguments.file
    if not path.parent.is_dir():
        raise CommandError(_("There is no folder “%s”.") % path.parent)
    if path.exists() and not (arguments.force and path.is_file()):
        raise CommandError(
            _("“%s” exists. Choose another name, or replace a file with --force.") % path
        )
    return path


def _report(message: str, manifest: dict[str, Any]) -> None:
    for name in manifest["missing_files"]:
        complain(_("The stored file %s had been lost, and is not in the archive.") % name)
    rows = sum(table["rows"] for table in manifest["tables"].values())
    complain(message % {"rows": rows, "files": len(manifest["files"])})
