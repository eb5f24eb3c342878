"""The indicators that a filing may give directly. They are defined above this package."""

from dataclasses import dataclass

from django.conf import settings
from django.utils.module_loading import import_string


@dataclass(frozen=True)
class Importable:
    """One that `is_own` has no formula, so like the notes it is a fact about the company."""

    title: str
    is_own: bool


def importable_indicators() -> dict[str, Importable]:
    found: dict[str, Importable] = import_string(settings.LAKMUS_IMPORTABLE_INDICATORS)()
    return found
