"""Paginates long lists, and sorts them by the order in the URL."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest
from rest_framework import serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

PAGE_SIZE = 50


class ApiPages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_page_size(self, request: Request) -> int | None:
        if asked := request.query_params.get("page_size"):
            try:
                serializers.IntegerField(min_value=1).run_validation(asked)
            except serializers.ValidationError as error:
                raise serializers.ValidationError({"page_size": error.detail}) from error
        return super().get_page_size(request)

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        counted = {"schema": {"type": "integer", "minimum": 1}}
        return [each | counted for each in super().get_schema_operation_parameters(view)]


def paginate(request: HttpRequest, rows: QuerySet | Sequence, size: int = PAGE_SIZE) -> Page:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def sort_by_request(
    request: HttpRequest, rows: QuerySet, columns: Mapping[str, str]
) -> tuple[QuerySet[Any], str]:
    """Order by `?sort=`, which names one of `columns`, the first by default. Blanks go last."""
    sort = request.GET.get("sort", "")
    if sort.removeprefix("-") not in columns:
        sort = next(iter(columns))
    field = F(columns[sort.removeprefix("-")])
    direction = field.desc if sort.startswith("-") else field.asc
    return rows.order_by(direction(nulls_last=True), "pk"), sort
