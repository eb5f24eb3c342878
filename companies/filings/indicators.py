"""The indicators that a filing may give directly. They are defined above this package."""

from dataclasses import dataclass

from django.conf import settings
from django.utils.module_loading import import_string


@dataclass(frozen=True)
class Importable:
    """An indicator that a filing may give.

    One that `is_own` has no formula: it is a fact, like notes.
    """

    title: str
    is_own: bool


def importable_indicators() -> dict[str, Importable]:
    found: dict[str, Importable] = import_string(settings.LAKMUS_IMPORTABLE_INDICATORS)()
    return found
