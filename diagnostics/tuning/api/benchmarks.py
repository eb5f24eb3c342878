from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import Conflict
from companies.common.api.filtering import PeriodQuery
from companies.common.api.parsing import JsonObjectParser
from companies.organisations.api import caller
from diagnostics.methodology.models import SavedBenchmark
from diagnostics.methods.settings.benchmarks import PRESETS, Benchmark
from diagnostics.methods.settings.documents import load_benchmark, to_document
from diagnostics.rankings.api import GroupView
from diagnostics.tuning.api.base import DocumentSerializer, TuningView
from diagnostics.tuning.benchmarks import (
    benchmark_download,
    benchmark_of,
    find_benchmark,
    usual_name,
)


class BenchmarkSerializer(serializers.Serializer):
    reference, name = (
        serializers.CharField(source="pk"),
        serializers.CharField(source="benchmark.name"),
    )
    author = serializers.CharField(allow_null=True)
    created_at = serializers.DateTimeField(allow_null=True)


class BenchmarkDocumentSerializer(DocumentSerializer):
    benchmark = serializers.DictField()


def _saving(request: Request, benchmark: Benchmark) -> Response:
    saved = SavedBenchmark.objects.create(document=to_document(benchmark), author=caller(request))
    location = {"Location": reverse("api-benchmark", args=[saved.organisation.slug, saved.pk])}
    return Response(BenchmarkSerializer(saved).data, status.HTTP_201_CREATED, headers=location)


@extend_schema_view(get=extend_schema(summary=_("List saved and published benchmarks")))
class Benchmarks(TuningView, generics.ListAPIView):
    model = SavedBenchmark
    serializer_class = BenchmarkSerializer
    parser_classes = [JsonObjectParser]

    def rows(self) -> Any:
        published = ({"pk": k, "benchmark": {"name": gettext(b.name)}} for k, b in PRESETS.items())
        return [*SavedBenchmark.objects.all(), *published]

    @extend_schema(
        summary=_("Import a benchmark"),
        request=BenchmarkDocumentSerializer,
        responses={201: BenchmarkSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        sent = BenchmarkDocumentSerializer(data=request.data)
        return _saving(request, load_benchmark(sent.content()))


class BenchmarkDetail(TuningView):
    model = SavedBenchmark

    @extend_schema(summary=_("Export a benchmark"), responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str, reference: str) -> HttpResponse:
        return benchmark_download(reference)

    @extend_schema(summary=_("Delete a saved benchmark"), responses={204: None})
    def delete(self, request: Request, slug: str, reference: str) -> Response:
        find_benchmark(reference)
        if reference in PRESETS:
            raise Conflict(_("A published benchmark cannot be deleted."))
        SavedBenchmark.objects.filter(pk=reference).delete()
        return Response(status=status.HTTP_204_NO_CONTENT)


class SaveGroup(TuningView, GroupView):
    @extend_schema(
        summary=_("Save a peer group's fit as a benchmark"),
        parameters=[PeriodQuery],
        request=None,
        responses={201: BenchmarkSerializer},
    )
    def post(self, request: Request, **route: Any) -> Response:
        fit = self.get_object()
        return _saving(request, benchmark_of(fit, usual_name(fit)))
