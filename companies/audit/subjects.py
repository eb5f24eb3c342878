"""The registry of audited models and values. An app lists its own in a module named `audit`.

Only the values listed there are ever copied into the log, so no secret can stray into it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Model
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext as _

from companies.audit.changes import Change, Values
from companies.common.ui import formats


class Difference(NamedTuple):
    title: str
    before: str
    after: str

    @property
    def has_lines(self) -> bool:
        return "\n" in self.before + self.after


def spelled(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, list):
        return ", ".join(map(spelled, value))
    return formats.exact(value) if isinstance(value, int | float) else str(value)


@dataclass(frozen=True)
class Value:
    """An audited value. `read` gets it from a row (by default, by name); `show` formats it.

    One that `is_itemised` is a long mapping, of which the log keeps only the items that differ.
    """

    title: Any
    show: Callable[[Any], Any] = spelled
    read: Callable[[Any], Any] | None = None
    is_itemised: bool = False


def choice(title: Any, choices: Iterable[tuple[Any, Any]]) -> Value:
    labels = dict(choices)
    return Value(title, lambda key: labels.get(key, key))


def day(title: Any) -> Value:
    return Value(title, lambda text: date_format(date.fromisoformat(text), "j E Y"))


def moment(title: Any) -> Value:
    def show(text: str) -> str:
        return date_format(timezone.localtime(datetime.fromisoformat(text)), "j E Y, H:i T")

    return Value(title, show)


@dataclass(frozen=True)
class Subject:
    """An audited model: how the log names its rows, and which of their values it keeps.

    A row whose `name` is empty is left out, or counts as removed if it had one. An update of many
    rows is examined only if it sets one of the `values` or `columns`.
    """

    key: str
    title: Any
    name: Callable[[Any], str] = str
    values: Mapping[str, Value] = field(default_factory=dict)
    columns: Collection[str] = ()
    # What `name` and `values` read beyond the row itself.
    related: Collection[str] = ()
    # The name of its page's route, which takes its id.
    page: str = ""
    # Its change stands for all the rows that the request goes on to write.
    is_bulk: bool = False
    # Its new rows are by-products of other changes, and are not listed.
    is_routine: bool = False
    # Gives the differences that `values` cannot.
    compare: Callable[[Change], Iterable[Difference]] | None = None

    def values_of(self, row: Model) -> Values:
        found = {k: v.read(row) if v.read else getattr(row, k) for k, v in self.values.items()}
        return {k: v.isoformat() if isinstance(v, date) else v for k, v in found.items()}


@dataclass
class Registry:
    by_model: dict[type[Model], Subject] = field(default_factory=dict)
    # The foreign key of each model whose rows are logged as a value of another's.
    parts: dict[type[Model], str] = field(default_factory=dict)

    @property
    def by_key(self) -> dict[str, Subject]:
        return {subject.key: subject for subject in self.by_model.values()}


_registry = Registry()


def audited(model: type[Model], subject: Subject) -> None:
    _registry.by_model[model] = subject


def audited_as_part(model: type[Model], of: str) -> None:
    _registry.parts[model] = of


@cache
def registry() -> Registry:
    autodiscover_modules("audit")
    return _registry
