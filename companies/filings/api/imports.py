from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import Conflict
from companies.common.ui.forms import PeriodField
from companies.filings.forms import DECIMAL_MARKS, FLOWS, UNITS, validate_size
from companies.filings.importing.undoing import CannotUndoError, undo
from companies.filings.importing.uploads import accept_upload, keep
from companies.filings.indicators import importable_indicators
from companies.filings.listing import imports_with_progress
from companies.filings.models import Edition, Import, ImportNote, KeptFile
from companies.jobs.models import JobStatus
from companies.organisations.api import TenantApiView, caller
from companies.readers.headers import parse_mapping
from companies.readers.options import ANY_SHAPE, ENCODINGS
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH
from companies.statements.notices import Level, UnreadableFileError

NOTES_SHOWN = 200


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


class KeptFileSerializer(serializers.ModelSerializer):
    class Meta:
        model = KeptFile
        fields = ["id", "name"]


class ImportSerializer(ImportSummarySerializer):
    files = KeptFileSerializer(many=True)
    warnings = serializers.SerializerMethodField()
    errors = serializers.SerializerMethodField()  # type: ignore[assignment]

    class Meta(ImportSummarySerializer.Meta):
        fields = [
            *ImportSummarySerializer.Meta.fields,
            *("files", "needed_option", "warnings", "errors"),
        ]

    @extend_schema_field(NoteSerializer(many=True))
    def get_warnings(self, upload: Import) -> Any:
        # Skipped rows sort first, so that a long list of warnings cannot hide them.
        is_read = upload.stored_at or (upload.accepted_at is None and not upload.refused)
        # A client that waits for the ratings asks every moment, and needs them only once.
        is_due = is_read and upload.is_finished
        notes = upload.notes.order_by("level", "pk")[:NOTES_SHOWN] if is_due else []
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


class ReadingOptionsSerializer(serializers.Serializer):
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


class UploadSerializer(ReadingOptionsSerializer):
    file = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True, validators=[validate_size]), min_length=1
    )


def accept_files(request: Request, preview: bool) -> Import:
    sent = UploadSerializer(data=request.data)
    sent.is_valid(raise_exception=True)
    options = dict(sent.validated_data)
    files, monitored = keep(options.pop("file")), options.pop("monitored")
    options["mappings"] = {ANY_SHAPE: mapping} if (mapping := options.pop("map", {})) else {}
    return accept_upload(
        files, sender=caller(request), monitored=monitored, options=options, preview=preview
    )


def importing(upload: Import) -> Response:
    location = {"Location": reverse("api-import", args=[upload.organisation.slug, upload.pk])}
    return Response(ImportSerializer(upload).data, status.HTTP_202_ACCEPTED, headers=location)


@extend_schema_view(get=extend_schema(summary=_("List imports")))
class Imports(TenantApiView, generics.ListAPIView):
    model = Import
    confined_too = ("GET", "POST")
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
        return importing(accept_files(request, preview=False))


@extend_schema(summary=_("Follow an import"))
class ImportDetail(TenantApiView, generics.RetrieveAPIView):
    model = Import
    confined_too = ("GET",)
    serializer_class = ImportSerializer

    def rows(self) -> QuerySet:
        return imports_with_progress().exclude(accepted_at=None)


@extend_schema(summary=_("List all the skipped rows and warnings of an import"))
class ImportNotes(TenantApiView, generics.ListAPIView):
    model = ImportNote
    confined_too = ("GET",)
    serializer_class = NoteSerializer

    def rows(self) -> QuerySet:
        return generics.get_object_or_404(Import.objects.all(), pk=self.kwargs["pk"]).notes.all()


class UndoImport(TenantApiView):
    model = Import
    confined_too = ("POST",)

    @extend_schema(summary=_("Undo an import"), request=None, responses=ImportSerializer)
    def post(self, request: Request, slug: str, pk: int) -> Response:
        upload = self.get_object()
        try:
            undo(upload, caller(request))
        except CannotUndoError as error:
            raise Conflict(str(error)) from error
        return Response(ImportSerializer(upload).data)
