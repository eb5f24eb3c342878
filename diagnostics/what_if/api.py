from typing import Any

from django.utils import translation
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import refuse_form
from companies.common.api.fields import WordsField
from companies.common.api.filtering import PeriodQuery
from diagnostics.company.api import DossierView
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.what_if.books import Books
from diagnostics.what_if.advice import advice
from diagnostics.what_if.forms import ScenarioForm
from diagnostics.what_if.outcome import Outcome


def _books(dossier: Dossier) -> Books:
    if not (books := Books(dossier.history, dossier.row)).is_complete:
        raise serializers.ValidationError(
            _("This filing lacks total assets or equity, so it cannot be changed.")
        )
    return books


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
        PeriodQuery,
        *(
            OpenApiParameter(name, float, description=f.label or "")
            for name, f in ScenarioForm.base_fields.items()
        ),
    ],
)
class WhatIf(DossierView):
    serializer_class = OutcomeSerializer

    def get(self, request: Request, **route: Any) -> Response:
        dossier = self.dossier()
        books = _books(dossier)
        # A program's numbers do not depend on its language.
        with translation.override("en"):
            if not (form := ScenarioForm(request.query_params, books)).is_valid():
                refuse_form(form)
        outcome = Outcome(dossier, form.scenario)
        described = outcome.results | {"period": dossier.period, "borrowed": outcome.borrowed}
        return Response(OutcomeSerializer(described).data)


class AdviceSerializer(serializers.Serializer):
    steps = serializers.ListField(child=serializers.CharField())
    price = serializers.FloatField()
    query = serializers.CharField(help_text=_("The same scenario, as a query for what-if"))


class RemediesSerializer(serializers.Serializer):
    check = serializers.CharField()
    remedies = AdviceSerializer(many=True)


class WayOutSerializer(serializers.Serializer):
    period = serializers.CharField()
    flagged = serializers.BooleanField(source="is_flagged")
    way_out = AdviceSerializer(allow_null=True)
    stays_insolvent = serializers.BooleanField(allow_null=True)
    failed_checks = RemediesSerializer(many=True)


@extend_schema(
    summary=_("Find the cheapest way out, and what each failed check would take"),
    parameters=[PeriodQuery],
)
class WayOut(DossierView):
    serializer_class = WayOutSerializer

    def get(self, request: Request, **route: Any) -> Response:
        dossier = self.dossier()
        advised = advice(dossier, _books(dossier))
        failed = [{"check": title, "remedies": found} for title, found in advised["remedies"]]
        described = advised | {"period": dossier.period, "failed_checks": failed}
        return Response(self.get_serializer(described).data)
