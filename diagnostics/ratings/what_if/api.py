from typing import Any

from django.http import Http404
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.filings.models import Company
from companies.organisations.api import TenantApiView
from config.ui.fields import WordsField
from diagnostics.methods.what_if.books import Books
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.what_if.forms import ScenarioForm
from diagnostics.ratings.what_if.outcome import Outcome


class OutcomeSerializer(serializers.Serializer):
    period = serializers.CharField()
    crisis_status = serializers.CharField()
    crisis_passed = serializers.IntegerField()
    crisis_assessed = serializers.IntegerField()
    failed_checks = WordsField()
    risk_score = serializers.FloatField(allow_null=True)
    risk_grade = serializers.IntegerField(allow_null=True)
    distance_rating = serializers.FloatField(allow_null=True)
    risk_class = serializers.IntegerField(allow_null=True)
    peer_rank = serializers.IntegerField(allow_null=True)
    peer_count = serializers.IntegerField(allow_null=True)
    borrowed = serializers.FloatField()


@extend_schema(
    summary=_("Rate a filing as if things had gone differently. Amounts are in thousands"),
    parameters=[
        OpenApiParameter("period", str),
        *(
            OpenApiParameter(name, float, description=f.label or "")
            for name, f in ScenarioForm.base_fields.items()
        ),
    ],
)
class WhatIf(TenantApiView):
    model = Company
    confined_too = ("GET",)
    serializer_class = OutcomeSerializer
    filter_backends = ()

    def get(self, request: Request, **route: Any) -> Response:
        dossier = Dossier.open(self.get_object(), request.query_params.get("period", ""))
        if dossier is None:
            raise Http404
        if not (books := Books(dossier.history, dossier.row)).is_complete:
            raise serializers.ValidationError(
                _("This filing lacks total assets or equity, so it cannot be changed.")
            )
        # A program's numbers do not depend on its language.
        with translation.override("en"):
            if not (form := ScenarioForm(request.query_params, books)).is_valid():
                raise serializers.ValidationError(
                    {name: list(map(str, e)) for name, e in form.errors.items()}
                )
        outcome = Outcome(dossier, form.scenario)
        described = outcome.results | {"period": dossier.period, "borrowed": outcome.borrowed}
        return Response(OutcomeSerializer(described).data)
