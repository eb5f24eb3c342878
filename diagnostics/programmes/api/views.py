from typing import Any

import pandas as pd
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import exceptions, generics, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import ConflictError
from companies.common.ui.rendering import download
from companies.filings.models import Company
from companies.organisations.api import TenantApiView, caller
from diagnostics.methods.programmes.record import verify
from diagnostics.programmes import drafting, freezing
from diagnostics.programmes.api import results as shapes
from diagnostics.programmes.api.terms import ProgrammeSerializer
from diagnostics.programmes.changes_since_freeze import ChangesSinceFreeze
from diagnostics.programmes.explanation import explain, programme_concerning
from diagnostics.programmes.filtering import SHOWN, CandidateFilter
from diagnostics.programmes.firms import firms_in
from diagnostics.programmes.models import Programme, programmes
from diagnostics.programmes.results import (
    DamagedRecordError,
    record_content,
    review_of,
    review_today,
    stored_content,
)
from diagnostics.programmes.summary import Summary

_FILTERS = [
    OpenApiParameter(
        name, enum=list(SHOWN) if name == "show" else None, description=field.label or ""
    )
    for name, field in CandidateFilter.base_fields.items()
]


class ProgrammeView(TenantApiView):
    model = Programme
    serializer_class: Any = ProgrammeSerializer

    def rows(self) -> QuerySet:
        return programmes()

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, DamagedRecordError):
            error = ConflictError(_("The stored record does not match its digest."))
        return super().handle_exception(error)

    def frozen(self) -> Programme:
        programme: Programme = self.get_object()
        if not programme.is_frozen:
            raise ConflictError(_("The programme is not frozen yet."))
        return programme

    def page_of(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.iloc[list(self.paginate_queryset(range(len(table))) or [])]

    def paged(self, rows: Any) -> Response:
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


@extend_schema_view(
    get=extend_schema(summary=_("List programmes")),
    post=extend_schema(summary=_("Draft a programme")),
)
class Programmes(ProgrammeView, generics.ListCreateAPIView):
    pass


@extend_schema_view(
    get=extend_schema(summary=_("Show a programme's rules")),
    patch=extend_schema(summary=_("Change a draft")),
    delete=extend_schema(summary=_("Delete a draft")),
)
class ProgrammeDetail(ProgrammeView, generics.RetrieveDestroyAPIView):
    def patch(self, request: Request, **kwargs: Any) -> Response:
        # A partial serializer would also excuse the fields of each rule and criterion.
        programme = self.get_object()
        kept = {"name": programme.terms.name, "period": programme.terms.period}
        sent = self.get_serializer(
            programme, data=kept | request.data if type(request.data) is dict else request.data
        )
        sent.is_valid(raise_exception=True)
        sent.save()
        return Response(sent.data)

    def perform_destroy(self, programme: Programme) -> None:
        drafting.delete_draft(programme)


@extend_schema(summary=_("Show a programme's totals and warnings"))
class Result(ProgrammeView):
    serializer_class = shapes.ResultSerializer

    def get(self, request: Request, **kwargs: Any) -> Response:
        return Response(self.get_serializer(Summary(review_of(self.get_object()))).data)


@extend_schema(summary=_("List the eligible candidates in rank order"), parameters=_FILTERS)
class Ranking(ProgrammeView, generics.ListAPIView):
    serializer_class = shapes.CandidateSerializer
    part = "ranked"

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        review, filters = review_of(self.get_object()), CandidateFilter(request.GET)
        if not filters.is_valid():
            raise exceptions.ValidationError(filters.errors)
        found = filters.apply(getattr(review, self.part))
        return self.paged(firms_in(review.record, self.page_of(found)))


@extend_schema(summary=_("List the candidates that are not eligible"), parameters=_FILTERS)
class Excluded(Ranking):
    part = "excluded"


@extend_schema(summary=_("List what has changed since a programme was frozen"))
class Changes(ProgrammeView, generics.ListAPIView):
    serializer_class = shapes.ChangeSerializer

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        programme = self.frozen()
        since = ChangesSinceFreeze(review_of(programme), review_today(programme))
        return self.paged(since.changes(self.page_of(since.table)))


class Candidate(ProgrammeView):
    serializer_class = shapes.CandidateSerializer
    confined_too = ("GET",)

    @extend_schema(summary=_("Explain one candidate's outcome"))
    def get(self, request: Request, slug: str, pk: int, company_id: int) -> Response:
        company = get_object_or_404(Company, pk=company_id)
        if (why := explain(programme_concerning(company, pk), company)) is None:
            raise Http404
        return Response(self.get_serializer(why.firm).data)


class Override(ProgrammeView):
    serializer_class = shapes.OverrideSerializer

    @extend_schema(summary=_("Select or refuse a candidate, with a reason"), responses={204: None})
    def put(self, request: Request, slug: str, pk: int, company_id: int) -> Response:
        programme, company = self.get_object(), get_object_or_404(Company, pk=company_id)
        sent = self.get_serializer(data=request.data)
        sent.is_valid(raise_exception=True)
        drafting.set_override(programme, company, author=caller(request), **sent.validated_data)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(summary=_("Remove an override"))
    def delete(self, request: Request, slug: str, pk: int, company_id: int) -> Response:
        drafting.remove_override(self.get_object(), get_object_or_404(Company, pk=company_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


class Freeze(ProgrammeView):
    @extend_schema(summary=_("Freeze a programme"), request=shapes.FreezeSerializer)
    def post(self, request: Request, **kwargs: Any) -> Response:
        programme, sent = self.get_object(), shapes.FreezeSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        if not programme.is_frozen:
            freezing.wait_for_workers()
        frozen = freezing.freeze(programme, caller(request), sent.validated_data["digest"])
        return Response(self.get_serializer(frozen).data)


class Copy(ProgrammeView):
    @extend_schema(
        summary=_("Copy to a new draft"), request=None, responses={201: ProgrammeSerializer}
    )
    def post(self, request: Request, **kwargs: Any) -> Response:
        draft = drafting.copy_programme(self.get_object(), caller(request))
        return Response(self.get_serializer(draft).data, status.HTTP_201_CREATED)


class Verify(ProgrammeView):
    serializer_class = shapes.VerificationSerializer

    @extend_schema(summary=_("Recompute a frozen programme from its stored inputs"))
    def get(self, request: Request, **kwargs: Any) -> Response:
        programme = self.frozen()
        return Response(
            self.get_serializer(verify(stored_content(programme), programme.digest)).data
        )


class RecordFile(ProgrammeView):
    @extend_schema(
        summary=_("Download the record that the digest seals"), responses=OpenApiTypes.OBJECT
    )
    def get(self, request: Request, slug: str, pk: int) -> HttpResponse:
        return download(
            record_content(self.get_object()), f"programme-{pk}.json", "application/json"
        )
