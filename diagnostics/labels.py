"""The titles of the results, in the language of whoever reads them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeVar

from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from companies.statements.industries import division_name
from diagnostics.methods import results, titles
from diagnostics.methods.peers.groups import NO_GROUP, industry_code, split_key

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise

Key = TypeVar("Key")


def _translated(messages: Mapping[Key, str]) -> dict[Key, "StrPromise"]:
    return {key: gettext_lazy(message) for key, message in messages.items()}


STATUSES = _translated(titles.STATUSES)
ALERT_KINDS = _translated(titles.ALERT_KINDS)
CHECK_OUTCOMES = _translated(titles.CHECK_OUTCOMES)
BLOCKS = _translated(titles.BLOCKS)
RISK_CLASSES = _translated(titles.RISK_CLASSES)
RISK_GRADES = _translated(titles.RISK_GRADES)
LEVELS = _translated(titles.LEVELS)
VERDICTS = _translated(titles.VERDICTS)
VOLUMES = _translated(titles.VOLUMES)
FINANCINGS = _translated(titles.FINANCINGS)
ZONES = _translated(titles.ZONES)
REASONS = _translated(results.REASONS)


def strategy_title(strategy: str) -> str:
    volume, _slash, financing = strategy.partition("/")
    return f"{VOLUMES[volume]}, {FINANCINGS[financing]}"


def group_name(key: str) -> str:
    """Name a peer group in the active language."""
    if key == NO_GROUP:
        return _("No industry code")
    edition, division = split_key(key)
    if not industry_code(key):
        return division[:1].upper() + division[1:]
    name = division_name(edition, division, get_language()) or _("Division %s") % division[:2]
    return name if len(division) == 2 else f"{name} ({division})"
