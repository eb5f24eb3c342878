"""Reads small uploaded tables that are not statements, within the request."""

from collections.abc import Callable
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from companies.readers.limits import MEGABYTE
from companies.statements.notices import UnreadableFileError

# This holds 100,000 companies over five years.
MAX_MEGABYTES = 16
Table = TypeVar("Table")


def read_side_table(
    file: File, read: Callable[[bytes], Table], too_large: str
) -> tuple[str, Table]:
    """Return the file's name and contents, or raise a `ValidationError` that locates the fault."""
    if (file.size or 0) > MAX_MEGABYTES * MEGABYTE:
        raise ValidationError(too_large % {"limit": MAX_MEGABYTES})
    try:
        return (file.name or "").replace("\0", "")[-255:], read(file.read())
    except UnreadableFileError as error:
        place, message = error.notice.place.describe(_), error.notice.message(_)
        located = f"{place[:1].upper()}{place[1:]}: {message}" if place else message
        raise ValidationError(located) from error
