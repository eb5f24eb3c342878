from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers

from companies.audit.listing import EntryFilter
from companies.audit.models import AuditEntry
from companies.audit.wording import worded
from companies.organisations.api import TenantApiView


class AuditDifferenceSerializer(serializers.Serializer):
    title = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class AuditChangeSerializer(serializers.Serializer):
    subject = serializers.CharField()
    id = serializers.IntegerField()
    name = serializers.CharField()
    before = serializers.DictField(allow_null=True)
    after = serializers.DictField(allow_null=True)
    differences = serializers.SerializerMethodField()

    @extend_schema_field(AuditDifferenceSerializer(many=True))
    def get_differences(self, change: Any) -> Any:
        return AuditDifferenceSerializer(worded(change).differences, many=True).data


class AuditEntrySerializer(serializers.ModelSerializer):
    is_export = serializers.BooleanField()
    changes = AuditChangeSerializer(many=True)

    class Meta:
        model = AuditEntry
        fields = [
            *("id", "at", "actor_kind", "actor", "request"),
            *("is_export", "file_name", "changes", "unlisted"),
        ]


class AuditView(TenantApiView):
    model = AuditEntry
    owners_only = True
    serializer_class = AuditEntrySerializer


@extend_schema(summary=_("List the audit log, latest entry first"))
class AuditLog(AuditView, generics.ListAPIView):
    filterset_class = EntryFilter


@extend_schema(summary=_("Show an entry of the audit log"))
class AuditEntryDetail(AuditView, generics.RetrieveAPIView):
    pass
