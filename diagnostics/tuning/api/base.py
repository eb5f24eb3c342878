import json

from django.utils.translation import gettext
from rest_framework import serializers
from rest_framework.response import Response

from companies.jobs.models import JobStatus
from companies.organisations.api import TenantApiView
from companies.organisations.models import Role
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.documents import FORMAT_VERSION


class TuningView(TenantApiView):
    least_to_read = Role.ANALYST

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, MistakeError):
            error = serializers.ValidationError({"non_field_errors": [error.message(gettext)]})
        return super().handle_exception(error)


class DocumentSerializer(serializers.Serializer):
    format_version = serializers.IntegerField(min_value=FORMAT_VERSION, max_value=FORMAT_VERSION)

    def content(self) -> bytes:
        """Validate the document, and return it as the JSON file that a page would be given."""
        self.is_valid(raise_exception=True)
        return json.dumps(self.validated_data, ensure_ascii=False).encode()


class ComputedSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(JobStatus.choices, source="job.status", read_only=True)
    error = serializers.CharField(source="job.error", read_only=True)


class SettingChangeSerializer(serializers.Serializer):
    section, setting = serializers.CharField(), serializers.CharField()
    before, after = serializers.CharField(), serializers.CharField()
