"""Reads a few columns of a packed row: a large group's take megabytes, and a page needs little."""

from django.db.models import BinaryField, Func
from django.db.models.functions import Length


def column_slice(start: int, length: int, width: int) -> Func:
    """Return the SQL that cuts adjacent columns out of `packed`.

    It holds one column after another. The sizes are in bytes for each company.
    """
    companies = Length("packed") / width
    ends = (companies * start + 1, companies * length)
    return Func("packed", *ends, function="SUBSTR", output_field=BinaryField())
