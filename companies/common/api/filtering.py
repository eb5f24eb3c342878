"""Validates query parameters. Ignoring a bad one would make a list only seem filtered."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_filters import BooleanFilter, FilterSet
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework import exceptions, serializers
from rest_framework.request import Request

from companies.common.api.fields import PeriodCodeField

_BOOLEANS = ("", "true", "false", "True", "False")


class Filters(DjangoFilterBackend):
    def filter_queryset(self, request: Request, rows: QuerySet, view: Any) -> Any:
        if filters := self.get_filterset(request, rows, view):
            check_filters(filters)
        return filters.qs if filters else rows


def check_filters(filters: FilterSet) -> None:
    if not filters.is_valid():
        raise exceptions.ValidationError(filters.errors)
    for name, each in filters.filters.items():
        if isinstance(each, BooleanFilter) and filters.data.get(name, "") not in _BOOLEANS:
            raise exceptions.ValidationError({name: [_("Enter true or false.")]})


def read_query(request: Request, shape: type[serializers.Serializer]) -> dict[str, Any]:
    query, fields = request.query_params, shape().fields
    lists = {name for name, field in fields.items() if isinstance(field, serializers.ListField)}
    asked = shape(data={n: query.getlist(n) if n in lists else query[n] for n in query})
    asked.is_valid(raise_exception=True)
    return dict(asked.validated_data)


class PeriodQuery(serializers.Serializer):
    period = PeriodCodeField(
        default="", allow_blank=True, help_text=gettext_lazy("By default, the latest")
    )
