from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import refuse_form
from companies.common.api.fields import StrictSerializer
from companies.organisations.api import caller
from diagnostics.tuning.api.base import ComputedSerializer, TuningView
from diagnostics.tuning.forms.research import StudyForm
from diagnostics.tuning.models import Study
from diagnostics.tuning.studies import start_study


class StudySummarySerializer(ComputedSerializer):
    group = serializers.IntegerField(source="group_id")

    class Meta:
        model = Study
        fields = ["id", "status", "error", "kind", "group", "author", "created_at"]


class StudySerializer(StudySummarySerializer):
    result = serializers.DictField(allow_null=True)

    class Meta(StudySummarySerializer.Meta):
        fields = [*StudySummarySerializer.Meta.fields, "result"]


class StudyOrderSerializer(StrictSerializer):
    kind = serializers.ChoiceField(Study.Kind.choices)
    group = serializers.IntegerField(help_text=_("A peer group's id"))


@extend_schema_view(get=extend_schema(summary=_("List studies")))
class Studies(TuningView, generics.ListAPIView):
    model = Study
    serializer_class = StudySummarySerializer

    def rows(self) -> QuerySet:
        return Study.objects.select_related("job").defer("result")

    @extend_schema(
        summary=_("Start a study"), request=StudyOrderSerializer, responses={202: StudySerializer}
    )
    def post(self, request: Request, slug: str) -> Response:
        sent = StudyOrderSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        if not (form := StudyForm(sent.validated_data)).is_valid():
            refuse_form(form)
        study = start_study(author=caller(request), **form.cleaned_data)
        location = {"Location": reverse("api-study", args=[slug, study.pk])}
        return Response(StudySerializer(study).data, status.HTTP_202_ACCEPTED, headers=location)


@extend_schema(summary=_("Follow a study, and read its findings"))
class StudyDetail(TuningView, generics.RetrieveAPIView):
    model = Study
    serializer_class = StudySerializer
