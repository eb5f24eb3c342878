"""The API of data exports. It needs a signed-in owner: an export holds the members and the log."""

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import exceptions, generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.files import IgnoreAcceptHeader
from companies.jobs.models import JobStatus
from companies.organisations.api import TenantApiView, caller
from companies.safekeeping.exporting import start_export
from companies.safekeeping.models import DataExport
from companies.safekeeping.views import as_download


class DataExportSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(JobStatus.choices, source="job.status")
    error = serializers.CharField(source="job.error")
    file = serializers.SerializerMethodField()

    class Meta:
        model = DataExport
        fields = ["id", "status", "error", "author", "created_at", "size", "file"]

    def get_file(self, export: DataExport) -> str | None:
        slug = self.context["view"].kwargs["slug"]
        return reverse("api-data-download", args=[slug, export.pk]) if export.archive else None


class _ExportView(TenantApiView):
    model = DataExport
    owners_only = True
    serializer_class = DataExportSerializer

    def rows(self) -> QuerySet:
        return DataExport.objects.select_related("job")


@extend_schema_view(get=extend_schema(summary=_("List archives of all data")))
class DataExports(_ExportView, generics.ListAPIView):
    @extend_schema(
        summary=_("Export all data"), request=None, responses={202: DataExportSerializer}
    )
    def post(self, request: Request, slug: str) -> Response:
        export = start_export(caller(request))
        return Response(self.get_serializer(export).data, status.HTTP_202_ACCEPTED)


@extend_schema(summary=_("Follow an archive of all data"))
class DataExportDetail(_ExportView, generics.RetrieveAPIView):
    pass


class DataExportFile(_ExportView):
    content_negotiation_class = IgnoreAcceptHeader

    @extend_schema(
        summary=_("Download the archive"), responses={(200, "application/zip"): OpenApiTypes.BINARY}
    )
    def get(self, request: Request, slug: str, pk: int) -> FileResponse:
        export = self.get_object()
        if not export.archive:
            raise exceptions.NotFound(_("The archive is not ready yet."))
        return as_download(export)
