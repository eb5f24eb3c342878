"""Size limits for files. 100,000 companies over five years fit, as a wide or a long table."""

from companies.statements.notices import UnreadableFileError, refusal
from companies.statements.notices import gettext_noop as _

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 2048 * MEGABYTE
MAX_DOCUMENT_BYTES = 32 * MEGABYTE
MAX_UNPACKED_BYTES = 4096 * MEGABYTE
# Statements pack about tenfold. A small file may pack better, and can do no harm.
MAX_PACKING_RATIO, SMALL_WHEN_UNPACKED = 200, 32 * MEGABYTE
MAX_FILES_IN_ZIP = 10_000
MAX_ZIP_NESTING = 3
MAX_DOCUMENT_NESTING = 40
MAX_ROWS = 25_000_000
MAX_FILINGS = 2_000_000
MAX_FORM_ROWS = 20_000
MAX_TABLES = 500
MAX_COLUMNS = 2_000
MAX_CELLS = 150_000_000
MAX_WORKBOOK_CELLS = 60_000_000

TOO_LARGE = "too_large"


def too_large(template: str, **values: int) -> UnreadableFileError:
    return refusal(TOO_LARGE, template, place=None, option="", **values)


def check_file_size(size: int, limit: int | None = None) -> None:
    limit = limit or MAX_FILE_BYTES
    if size > limit:
        template = _("The file is larger than %(limit)s MB. Split it into smaller files.")
        raise too_large(template, limit=limit // MEGABYTE)


def check_unpacked_size(size: int, packed_size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        template = _("The file unpacks to more than %(limit)s MB. Split it into smaller files.")
        raise too_large(template, limit=MAX_UNPACKED_BYTES // MEGABYTE)
    if size > max(SMALL_WHEN_UNPACKED, MAX_PACKING_RATIO * packed_size):
        template = _(
            "The file unpacks to over %(limit)s times its size, which statements never do."
        )
        raise too_large(template, limit=MAX_PACKING_RATIO)


def check_rows(rows: int, limit: int) -> None:
    if rows > limit:
        raise too_large(_("The table has more than %(limit)s rows. Split it."), limit=limit)


def check_table_size(rows: int, columns: int, max_cells: int = MAX_CELLS) -> None:
    check_rows(rows, MAX_ROWS)
    if columns > MAX_COLUMNS:
        raise too_large(_("The table has more than %(limit)s columns."), limit=MAX_COLUMNS)
    if rows * columns > max_cells:
        raise too_large(_("The table has more than %(limit)s cells. Split it."), limit=max_cells)


def too_deep(limit: int = MAX_DOCUMENT_NESTING) -> UnreadableFileError:
    return too_large(_("The file is nested more than %(limit)s levels deep."), limit=limit)
