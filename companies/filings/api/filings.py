from math import isnan
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import Http404
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import Conflict, refuse_form
from companies.common.api.fields import FiniteField, OffScaleField, StrictSerializer, WordsField
from companies.filings.importing.manual_entry import FilingForm, filing_in_force
from companies.filings.listing import OfCompaniesFilter, PeriodFilter
from companies.filings.models import Company, Filing
from companies.filings.revisions import amounts_by_id, doubts_about
from companies.organisations.api import TenantApiView, caller
from companies.organisations.reach import EVERY_COMPANY
from companies.organisations.scope import active_reach
from companies.statements.periods import parse_period, period_code

_AMOUNTS = serializers.DictField(child=OffScaleField())


class RevisionSerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="company.identifier")
    period = serializers.CharField(source="period.code")
    comparative_of = serializers.SerializerMethodField()
    current = serializers.BooleanField(source="is_current")
    import_id = serializers.IntegerField(source="source_id", allow_null=True)
    stored_at = serializers.DateTimeField(source="source.stored_at", allow_null=True)
    derived = WordsField()
    amounts = serializers.SerializerMethodField()

    class Meta:
        model = Filing
        fields = [
            *("id", "company", "period", "revision", "comparative_of", "current", "industry"),
            *("simplified", "import_id", "stored_at", "file", "sheet", "row", "derived", "amounts"),
        ]

    def to_representation(self, filing: Filing) -> dict[str, Any]:
        """Serialise a filing, hiding colleagues' files from a confined member.

        Those files may hold other companies.
        """
        is_hidden = active_reach() not in (EVERY_COMPANY, filing.source.reach)
        hidden = {"import_id": None, "file": "", "sheet": "", "row": 0} if is_hidden else {}
        return super().to_representation(filing) | hidden

    def get_comparative_of(self, filing: Filing) -> str | None:
        return period_code(filing.comparative_of) if filing.comparative_of else None

    @extend_schema_field(_AMOUNTS)
    def get_amounts(self, filing: Filing) -> Any:
        """Amounts in thousands, by line. An unknown line is left out."""
        amounts = self.context["amounts"][filing.pk]
        return _AMOUNTS.to_representation({k: v for k, v in amounts.items() if not isnan(v)})


class FilingSerializer(RevisionSerializer):
    doubts = serializers.SerializerMethodField()

    class Meta(RevisionSerializer.Meta):
        fields = [*RevisionSerializer.Meta.fields, "doubts"]

    def get_doubts(self, filing: Filing) -> list[str]:
        return doubts_about(filing.company, filing.period.code)


def _with_amounts(filings: list[Filing]) -> dict[str, Any]:
    return {"amounts": amounts_by_id(Filing.objects.filter(pk__in=[f.pk for f in filings]))}


class RevisionFilter(OfCompaniesFilter):
    period = PeriodFilter("period__code")
    current = django_filters.BooleanFilter("is_current", label=_("Not replaced or undone"))
    import_id = django_filters.NumberFilter(
        "source_id", label=_("Import"), min_value=0, max_value=2**62, decimal_places=0
    )


@extend_schema(summary=_("List the revisions of filings, with their amounts"))
class Revisions(TenantApiView, generics.ListAPIView):
    model = Filing
    confined_too = ("GET",)
    serializer_class = RevisionSerializer
    filterset_class = RevisionFilter

    def rows(self) -> QuerySet:
        filings = Filing.objects.select_related("company", "period", "source")
        return filings.defer("source__effects", "source__preview").order_by("-pk")

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = [*(self.paginate_queryset(self.filter_queryset(self.rows())) or [])]
        rows = RevisionSerializer(page, many=True, context=_with_amounts(page))
        return self.get_paginated_response(rows.data)


class TypedFilingSerializer(StrictSerializer):
    based_on = serializers.IntegerField(
        default=None, allow_null=True, help_text=_("The id of the filing that this one replaces")
    )
    amounts = serializers.DictField(child=FiniteField(allow_null=True), allow_empty=False)


class FilingInForce(TenantApiView):
    model = Company
    confined_too = ("GET", "PUT", "PATCH")
    serializer_class = FilingSerializer

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if (period := parse_period(kwargs["period"])) is None:
            raise Http404
        self.company, self.period = self.get_object(), period_code(period)

    @extend_schema(summary=_("Show a period's filing in force"))
    def get(self, request: Request, **route: Any) -> Response:
        return self._shown()

    @extend_schema(
        summary=_("Type a whole filing. A line that is left out is empty"),
        request=TypedFilingSerializer,
        responses={200: FilingSerializer, 201: FilingSerializer},
    )
    def put(self, request: Request, **route: Any) -> Response:
        return self._save(filing_in_force(self.company, self.period), keeps_the_rest=False)

    @extend_schema(summary=_("Correct some lines of a filing"), request=TypedFilingSerializer)
    def patch(self, request: Request, **route: Any) -> Response:
        return self._save(self._in_force(), keeps_the_rest=True)

    def _in_force(self) -> Filing:
        if (filing := filing_in_force(self.company, self.period)) is None:
            raise Http404
        return filing

    def _shown(self, code: int = status.HTTP_200_OK) -> Response:
        filing = self._in_force()
        return Response(FilingSerializer(filing, context=_with_amounts([filing])).data, code)

    def _save(self, base: Filing | None, keeps_the_rest: bool) -> Response:
        sent = TypedFilingSerializer(data=self.request.data)
        sent.is_valid(raise_exception=True)
        blank, amounts = FilingForm(self.company, base), sent.validated_data["amounts"]
        if unknown := sorted(set(amounts) - set(blank.keys)):
            mistakes = {key: [_("There is no such line.")] for key in unknown}
            raise serializers.ValidationError({"amounts": mistakes})
        typed = {field.name: field.initial for field in blank} if keeps_the_rest else {}
        typed |= {f"line_{k}": "" if v is None else number_format(v) for k, v in amounts.items()}
        typed |= {"period": self.period, "based_on": sent.validated_data["based_on"]}
        if not (form := FilingForm(self.company, base, typed)).is_valid():
            refuse_form(form)
        if form.save(caller(self.request)) is None:
            raise Conflict(str(form.non_field_errors()[0]))
        return self._shown(status.HTTP_200_OK if base else status.HTTP_201_CREATED)
