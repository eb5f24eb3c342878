from typing import Any

from django.http import Http404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.filtering import PeriodQuery, read_query
from companies.filings.api.fields import CompaniesField
from companies.filings.models import Company
from companies.filings.picking import picked
from companies.organisations.api import TenantApiView
from companies.organisations.reach import ids_in
from diagnostics.company import serializers as shapes
from diagnostics.company.compare import (
    MOST_COMPARED,
    USUAL_MEASURES,
    Contender,
    comparable_families,
    contenders_among,
)
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.dossier.indicators import working_of
from diagnostics.methodology.current import page_methodology


class DossierView(TenantApiView):
    model = Company
    confined_too = ("GET",)

    def dossier(self) -> StoredDossier:
        company = self.get_object()
        dossier = StoredDossier.open(company, read_query(self.request, PeriodQuery)["period"])
        if dossier is None:
            raise exceptions.NotFound(_("The company has no filing yet."))
        return dossier


@extend_schema(summary=_("Show a company's diagnosis"), parameters=[PeriodQuery])
class Diagnosis(DossierView):
    serializer_class = shapes.DiagnosisSerializer

    def get(self, request: Request, **route: Any) -> Response:
        return Response(self.get_serializer(self.dossier()).data)


class WorkingQuery(PeriodQuery):
    basis = serializers.ChoiceField(["trailing", "span"], default="trailing")


@extend_schema(summary=_("Trace an indicator or a score to its lines"), parameters=[WorkingQuery])
class IndicatorWorking(DossierView):
    serializer_class = shapes.WorkingSerializer

    def get(self, request: Request, key: str, **route: Any) -> Response:
        working = working_of(self.dossier(), key, read_query(request, WorkingQuery)["basis"])
        if working is None:
            raise Http404
        return Response(self.get_serializer(working).data)


class ComparisonQuery(serializers.Serializer):
    company = CompaniesField(min_length=1, max_length=MOST_COMPARED)
    by = serializers.ListField(child=serializers.CharField(), default=list(USUAL_MEASURES))

    def validate_by(self, keys: list[str]) -> list[Any]:
        offered = {m.key: m for _title, ms in comparable_families(page_methodology()) for m in ms}
        if not offered.keys() >= set(keys):
            raise serializers.ValidationError(_("No indicator or score has this key."))
        return [offered[key] for key in keys]


class ContenderSerializer(serializers.Serializer):
    company = serializers.CharField(source="dossier.company.identifier")
    name = serializers.CharField(source="dossier.company.name")
    measures = serializers.SerializerMethodField()

    @extend_schema_field(serializers.DictField(child=shapes.BY_PERIOD))
    def get_measures(self, each: Contender) -> Any:
        return {m.key: shapes.by_period(each.dossier, each.values(m)) for m in self.context["by"]}


@extend_schema(
    summary=_("Compare a few companies over time"),
    parameters=[ComparisonQuery],
    responses=ContenderSerializer(many=True),
)
class Comparison(TenantApiView):
    model = Company
    confined_too = ("GET",)
    pagination_class = None

    def get(self, request: Request, slug: str) -> Response:
        asked = read_query(request, ComparisonQuery)
        companies = list(picked(ids_in(asked["company"])))
        if len(contenders := contenders_among(companies)) < len(companies):
            raise serializers.ValidationError({"company": [_("The company has no filing yet.")]})
        return Response(ContenderSerializer(contenders, many=True, context=asked).data)
