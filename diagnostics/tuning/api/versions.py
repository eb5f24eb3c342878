from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from companies.organisations.api import TenantApiView
from diagnostics.methodology.current import load_methodology
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.settings.documents import to_document
from diagnostics.tuning.api.base import SettingChangeSerializer, TuningView
from diagnostics.tuning.history import all_versions, changes_in, version_download


class MethodologyInForce(TenantApiView):
    model = MethodologyVersion

    @extend_schema(summary=_("Export the methodology in force"), responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str) -> Response:
        return Response(to_document(load_methodology()))


class VersionSerializer(serializers.ModelSerializer):
    changes = serializers.SerializerMethodField()

    class Meta:
        model = MethodologyVersion
        fields = ["number", "author", "note", "restores", "created_at", "changes"]

    @extend_schema_field(SettingChangeSerializer(many=True))
    def get_changes(self, version: MethodologyVersion) -> Any:
        return SettingChangeSerializer(changes_in(version), many=True).data


@extend_schema(summary=_("List the methodology's versions, latest first"))
class Versions(TuningView, generics.ListAPIView):
    model = MethodologyVersion
    serializer_class = VersionSerializer

    def rows(self) -> Any:
        return all_versions()


class VersionDocument(TuningView):
    model = MethodologyVersion

    @extend_schema(summary=_("Export a version"), responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str, number: int) -> HttpResponse:
        return version_download(number)
