from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import exceptions, generics, serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from companies.filings.forms import DECIMAL_MARKS, FLOWS, UNITS, validate_size
from companies.filings.indicators import importable_indicators
from companies.filings.listing import CompanyFilter, described_companies, imports_with_progress
from companies.filings.models import Company, Edition, Import, ImportNote
from companies.filings.undoing import undo
from companies.filings.uploads import accept_upload, keep
from companies.jobs.models import JobStatus
from companies.organisations.api import TenantApiView
from companies.organisations.models import ApiKey
from companies.readers.headers import parse_mapping
from companies.readers.options import ANY_SHAPE, ENCODINGS
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH
from companies.statements.notices import Level, UnreadableFileError
from config.ui.forms import PeriodField

NOTES_SHOWN = 200


class CompanySerializer(serializers.ModelSerializer):
    company = serializers.CharField(source="identifier")
    industry = serializers.CharField()
    latest_period = serializers.CharField(allow_null=True)

    class Meta:
        model = Company
        fields = ["id", "company", "name", "industry", "monitored", "latest_period"]


class NoteSerializer(serializers.ModelSerializer):
    message = serializers.CharField()

    class Meta:
        model = ImportNote
        fields = ["level", "code", "message", "file", "sheet", "row", "column", "company", "period"]


class CountsSerializer(serializers.ModelSerializer):
    warnings = serializers.IntegerField(source="warned")

    class Meta:
        model = Import
        fields = ["added", "changed", "unchanged", "skipped", "warnings", "new_companies"]


class ImportSummarySerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(JobStatus.choices, source="progress.status")
    counts = CountsSerializer(source="*")

    class Meta:
        model = Import
        fields = ["id", "status", "file_name", "monitored", "created_at", "undone_at", "counts"]


class ImportSerializer(ImportSummarySerializer):
    warnings = serializers.SerializerMethodField()
    errors = serializers.SerializerMethodField()  # type: ignore[assignment]

    class Meta(ImportSummarySerializer.Meta):
        fields = [*ImportSummarySerializer.Meta.fields, "needed_option", "warnings", "errors"]

    @extend_schema_field(NoteSerializer(many=True))
    def get_warnings(self, upload: Import) -> Any:
        # Skipped rows sort first, so that a long list of warnings cannot hide them.
        notes = upload.notes.order_by("level", "pk")[:NOTES_SHOWN] if upload.stored_at else []
        return NoteSerializer(notes, many=True).data

    @extend_schema_field(NoteSerializer(many=True))
    def get_errors(self, upload: Import) -> Any:
        notes = list(upload.notes.all()) if upload.refused else []
        if crash := upload.progress.crash:
            template = gettext("The work stopped on an internal error: %(error)s")
            values = {"error": crash}
            notes = [
                ImportNote(level=Level.SKIPPED, code="crash", template=template, values=values)
            ]
        return NoteSerializer(notes, many=True).data


class UploadSerializer(serializers.Serializer):
    file = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True, validators=[validate_size]), min_length=1
    )
    monitored = serializers.BooleanField(default=True)
    period = serializers.CharField(required=False, allow_blank=True)
    unit = serializers.ChoiceField(UNITS, required=False, allow_blank=True)
    decimal = serializers.ChoiceField(DECIMAL_MARKS, required=False, allow_blank=True)
    edition = serializers.ChoiceField(Edition.choices, required=False, allow_blank=True)
    encoding = serializers.ChoiceField(ENCODINGS, required=False, allow_blank=True)
    company = serializers.CharField(
        required=False, allow_blank=True, max_length=MAX_IDENTIFIER_LENGTH
    )
    flows = serializers.ChoiceField(FLOWS, required=False, allow_blank=True)
    map = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text=_("What a column holds, such as Turnover=2110, or Comment=ignore"),
    )

    def validate_map(self, pairs: list[str]) -> dict[str, str]:
        try:
            return parse_mapping(pairs, frozenset(importable_indicators()))
        except UnreadableFileError as error:
            raise serializers.ValidationError(error.notice.message(gettext)) from error

    def validate_period(self, text: str) -> str:
        return PeriodField(required=False).clean(text)


def sender_of(request: Request) -> str:
    return request.auth.name if isinstance(request.auth, ApiKey) else str(request.user)


@extend_schema(summary=_("List companies"))
class Companies(TenantApiView, generics.ListAPIView):
    model = Company
    serializer_class = CompanySerializer
    filterset_class = CompanyFilter

    def rows(self) -> QuerySet:
        return described_companies().order_by("identifier")


@extend_schema_view(get=extend_schema(summary=_("List imports")))
class Imports(TenantApiView, generics.ListAPIView):
    model = Import
    serializer_class = ImportSummarySerializer
    parser_classes = [MultiPartParser]

    def rows(self) -> QuerySet:
        return imports_with_progress().exclude(accepted_at=None)

    @extend_schema(
        summary=_("Import statements files"),
        request=UploadSerializer,
        responses={202: ImportSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        sent = UploadSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        options = dict(sent.validated_data)
        files, monitored, mapping = (
            keep(options.pop("file")),
            options.pop("monitored"),
            options.pop("map", {}),
        )
        options["mappings"] = {ANY_SHAPE: mapping} if mapping else {}
        upload = accept_upload(
            files, sender=sender_of(request), monitored=monitored, options=options
        )
        location = {"Location": reverse("api-import", args=[slug, upload.pk])}
        return Response(ImportSerializer(upload).data, status.HTTP_202_ACCEPTED, headers=location)


@extend_schema(summary=_("Follow an import"))
class ImportDetail(TenantApiView, generics.RetrieveAPIView):
    model = Import
    serializer_class = ImportSerializer

    def rows(self) -> QuerySet:
        return imports_with_progress().exclude(accepted_at=None)


@extend_schema(summary=_("List all the skipped rows and warnings of an import"))
class ImportNotes(TenantApiView, generics.ListAPIView):
    model = ImportNote
    serializer_class = NoteSerializer

    def rows(self) -> QuerySet:
        return generics.get_object_or_404(Import.objects.all(), pk=self.kwargs["pk"]).notes.all()


class UndoImport(TenantApiView):
    model = Import

    @extend_schema(summary=_("Undo an import"), request=None, responses=ImportSerializer)
    def post(self, request: Request, slug: str, pk: int) -> Response:
        upload = self.get_object()
        if not undo(upload, sender_of(request)):
            raise exceptions.ValidationError(
                gettext("This import has stored nothing that can be undone.")
            )
        return Response(ImportSerializer(upload).data)
