"""The API of previews: uploads that are read, but not stored until they are accepted."""

from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import Conflict
from companies.common.api.fields import PeriodCodeField, StrictSerializer
from companies.filings.api import imports
from companies.filings.importing import uploads
from companies.filings.importing.jobs import PREVIEWED_LINES
from companies.filings.listing import imports_with_progress
from companies.filings.models import Import
from companies.organisations.api import TenantApiView, caller
from companies.organisations.models import Role
from companies.readers.options import ANY_SHAPE

_NOT_READY = _("The preview is not ready yet.")


class HeadingSerializer(serializers.Serializer):
    header = serializers.CharField(source="text")
    read_as = serializers.CharField(source="key")
    example = serializers.CharField()


class SourceSerializer(serializers.Serializer):
    kind, file, sheet = serializers.CharField(), serializers.CharField(), serializers.CharField()
    units = serializers.ListField(child=serializers.CharField())
    count = serializers.IntegerField()
    columns = HeadingSerializer(source="headings", many=True)


class PreviewedRowSerializer(serializers.Serializer):
    company, name = serializers.CharField(), serializers.CharField()
    industry, period = serializers.CharField(), PeriodCodeField()
    amounts = serializers.SerializerMethodField()

    def get_amounts(self, row: dict[str, Any]) -> dict[str, float | None]:
        return dict(zip(PREVIEWED_LINES, row["amounts"], strict=True))


class PreviewSerializer(imports.ImportSerializer):
    options = serializers.DictField()
    sources, rows = serializers.SerializerMethodField(), serializers.SerializerMethodField()

    class Meta(imports.ImportSerializer.Meta):
        fields = [*imports.ImportSerializer.Meta.fields, "options", "sources", "rows"]

    @extend_schema_field(SourceSerializer(many=True))
    def get_sources(self, upload: Import) -> Any:
        return SourceSerializer((upload.preview or {}).get("sources", []), many=True).data

    @extend_schema_field(PreviewedRowSerializer(many=True))
    def get_rows(self, upload: Import) -> Any:
        return PreviewedRowSerializer((upload.preview or {}).get("rows", []), many=True).data


class CorrectionSerializer(StrictSerializer, imports.ReadingOptionsSerializer):
    pass


def _corrected_mappings(upload: Import, corrections: dict[str, str]) -> dict[str, dict[str, str]]:
    """Merge corrections into the mappings by table shape, so that accepting remembers them."""
    if upload.preview is None:
        raise Conflict(_NOT_READY)
    mappings = {shape: dict(each) for shape, each in upload.options.get("mappings", {}).items()}
    headers = [(s["shape"], h["stem"]) for s in upload.preview["sources"] for h in s["headings"]]
    for stem, meaning in corrections.items():
        if not (shapes := [shape for shape, header in headers if header == stem]):
            raise serializers.ValidationError({"map": [_("No column has the header “%s”.") % stem]})
        mappings.get(ANY_SHAPE, {}).pop(stem, None)
        for shape in shapes:
            mappings.setdefault(shape, {})[stem] = meaning
    return mappings


def _previewing(upload: Import) -> Response:
    location = {"Location": reverse("api-preview", args=[upload.organisation.slug, upload.pk])}
    return Response(PreviewSerializer(upload).data, status.HTTP_202_ACCEPTED, headers=location)


class PreviewView(TenantApiView):
    model = Import
    least_to_read = Role.ANALYST
    confined_too = ("GET", "POST", "PATCH", "DELETE")
    serializer_class: Any = PreviewSerializer

    def rows(self) -> QuerySet:
        return imports_with_progress().filter(accepted_at=None)


@extend_schema_view(get=extend_schema(summary=_("List the previews that await a decision")))
class Previews(PreviewView, generics.ListAPIView):
    serializer_class = imports.ImportSummarySerializer
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary=_("Preview statements files"),
        request=imports.UploadSerializer,
        responses={202: PreviewSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        return _previewing(imports.accept_files(request, preview=True))


@extend_schema_view(
    get=extend_schema(summary=_("Show how files were understood")),
    delete=extend_schema(summary=_("Discard a preview")),
)
class PreviewDetail(PreviewView, generics.RetrieveDestroyAPIView):
    @extend_schema(
        summary=_("Correct the reading options, and preview again"),
        request=CorrectionSerializer,
        responses={202: PreviewSerializer},
    )
    def patch(self, request: Request, **route: Any) -> Response:
        upload, sent = self.get_object(), CorrectionSerializer(data=request.data, partial=True)
        sent.is_valid(raise_exception=True)
        options = upload.options | sent.validated_data
        if corrections := options.pop("map", {}):
            options["mappings"] = _corrected_mappings(upload, corrections)
        uploads.decide(upload, options.pop("monitored", upload.monitored), options, confirm=False)
        return _previewing(self.get_object())

    def perform_destroy(self, upload: Import) -> None:
        uploads.discard(upload)


class AcceptPreview(PreviewView):
    @extend_schema(
        summary=_("Import what a preview shows"),
        request=None,
        responses={202: imports.ImportSerializer},
    )
    def post(self, request: Request, slug: str, pk: int) -> Response:
        upload = self.get_object()
        if upload.refused:
            raise Conflict(upload.notes.first().message)
        if upload.preview is None:
            raise Conflict(_NOT_READY)
        if not uploads.decide(upload, upload.monitored, upload.options, confirm=True):
            raise Conflict(_("The settings changed, so look at the new preview before importing."))
        return imports.importing(imports_with_progress().get(pk=pk))


class PreviewAgain(PreviewView):
    def rows(self) -> QuerySet:
        return Import.objects.filter(file_count__gt=0)

    @extend_schema(
        summary=_("Preview an import's files again"),
        request=None,
        responses={202: PreviewSerializer},
    )
    def post(self, request: Request, **route: Any) -> Response:
        return _previewing(uploads.preview_again(self.get_object(), caller(request)))
