"""Gives a rating an attribute for each result that the methods declare."""

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import TYPE_CHECKING, Any, Self

import pandas as pd
from django.core.exceptions import FieldError
from django.db import models
from django.db.models import Q

from companies.common.db.bulk import id_batches, select_frame
from companies.common.db.snapshots import snapshot
from companies.organisations.scope import Row, TenantQuerySet
from diagnostics.methods.contract import Kind, Result
from diagnostics.methods.results import PEER_RESULTS, RESULTS

_LOOKUPS: dict[str, Callable[[pd.Series, Any], Any]] = {
    "exact": lambda column, value: column.isna() if value is None else column == value,
    "in": lambda column, values: column.isin(list(values)),
    "isnull": lambda column, is_null: column.isna() == is_null,
    "gt": operator.gt,
    "gte": operator.ge,
    "lt": operator.lt,
    "lte": operator.le,
}


def add_result_fields(model: type[models.Model]) -> None:
    """Add a column for each result that needs no peers."""
    for result in RESULTS.values():
        if not result.among_peers:
            _field(result).contribute_to_class(model, result.name)


def _field(result: Result) -> models.Field:
    may_be_unknown = not result.always_known
    match result.kind:
        case Kind.NUMBER:
            return models.FloatField(null=may_be_unknown)
        case Kind.WHOLE:
            return models.PositiveSmallIntegerField(null=may_be_unknown)
        case Kind.WORDS:
            return models.TextField(blank=may_be_unknown)
    length = len("2024Q4") if result.kind is Kind.PERIOD else result.length
    return models.CharField(max_length=length, blank=may_be_unknown)


class PeerResults:
    """The results among peers, as attributes. Like a deferred field, they load on first use.

    That takes two queries for each rating, so a list should go through `with_peer_results`.
    """

    def set_peer_results(self, results: Mapping[Any, Any]) -> None:
        vars(self).update({name: RESULTS[name].plain(results[name]) for name in PEER_RESULTS})

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class _LoadedOnFirstUse:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, rating: Any, owner: type) -> Any:
        from diagnostics.ratings.storage import with_peer_results

        return self if rating is None else vars(with_peer_results([rating])[0])[self.name]


for _name in PEER_RESULTS:
    setattr(PeerResults, _name, _LoadedOnFirstUse(_name))


class RatingQuerySet(TenantQuerySet[Row]):
    """Filters on the results among peers too.

    Such a condition is tested at once, on every rating that is left, so narrow the query first.
    """

    def filter(self, *conditions: Any, **lookups: Any) -> Self:
        return super().filter(*self._in_sql(Q(*conditions, **lookups)).children)

    def exclude(self, *conditions: Any, **lookups: Any) -> Self:
        return super().exclude(*self._in_sql(Q(*conditions, **lookups)).children)

    def _in_sql(self, condition: Any) -> Any:
        """Replace each lookup of a packed result with the ids of the ratings that match."""
        if isinstance(condition, Q):
            parts = map(self._in_sql, condition.children)
            return Q(*parts, _connector=condition.connector, _negated=condition.negated)
        if isinstance(condition, tuple):
            name, _mark, lookup = condition[0].partition("__")
            if name in PEER_RESULTS:
                ids = self._matching(name, lookup or "exact", condition[1])
                return reduce(operator.or_, (Q(pk__in=b) for b in id_batches(ids)), Q(pk__in=[]))
        return condition

    def _matching(self, name: str, lookup: str, value: Any) -> list[int]:
        from diagnostics.ratings.storage import RATING_KEY, peer_columns

        if lookup not in _LOOKUPS:
            raise FieldError(f"{name} takes only these lookups: {', '.join(_LOOKUPS)}.")
        if hasattr(value, "resolve_expression"):
            raise FieldError(f"{name} is packed, so it can be compared only with plain values.")
        with snapshot():
            ratings = select_frame(self, pk="pk", **RATING_KEY)
            column = pd.Series(peer_columns(ratings, [name])[name])
        if column.dtype == float and lookup != "isnull" and value is not None:
            value = [float(v) for v in value if v is not None] if lookup == "in" else float(value)
        return ratings["pk"][_LOOKUPS[lookup](column, value)].tolist()
