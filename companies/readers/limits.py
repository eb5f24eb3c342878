"""How large a file may be. 100,000 companies over five years fit with room to spare."""

from companies.statements.notices import gettext_noop as _
from companies.statements.notices import refusal

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 1024 * MEGABYTE
MAX_UNPACKED_BYTES = 4096 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 200_000_000


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise refusal(
            "too_large",
            _("The file is larger than %(limit)s MB. Split it into smaller files."),
            limit=MAX_FILE_BYTES // MEGABYTE,
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise refusal(
            "too_large",
            _("The file unpacks to more than %(limit)s MB. Split it into smaller files."),
            limit=MAX_UNPACKED_BYTES // MEGABYTE,
        )


def check_table_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise refusal(
            "too_large",
            _(
                "The table has %(rows)s rows and %(columns)s columns. The limits are "
                "%(max_rows)s rows, %(max_columns)s columns and %(max_cells)s cells."
            ),
            rows=rows,
            columns=columns,
            max_rows=MAX_ROWS,
            max_columns=MAX_COLUMNS,
            max_cells=MAX_CELLS,
        )
