from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.fields import StrictSerializer
from companies.organisations.member_api import MemberApiView
from diagnostics.alerts.api.alerts import AlertIdsField, AlertSerializer
from diagnostics.alerts.listing import AlertFilter
from diagnostics.alerts.models import RISKIEST_FIRST, Alert
from diagnostics.alerts.read_marks import mark_all_read, mark_read, unread_by


@extend_schema(summary=_("List the alerts that you have not read"))
class UnreadAlerts(MemberApiView, generics.ListAPIView):
    model = Alert
    serializer_class = AlertSerializer
    filterset_class = AlertFilter

    def rows(self) -> QuerySet:
        return unread_by(self.member).order_by(*RISKIEST_FIRST)


class ReadSerializer(StrictSerializer):
    alerts = AlertIdsField(required=False)


class MarkRead(MemberApiView):
    model = Alert
    serializer_class = ReadSerializer

    @extend_schema(summary=_("Mark some alerts as read, or else all"), responses={204: None})
    def post(self, request: Request, slug: str) -> Response:
        sent = self.get_serializer(data=request.data)
        sent.is_valid(raise_exception=True)
        if ids := sent.validated_data.get("alerts"):
            mark_read(self.member, Alert.objects.filter(pk__in=ids))
        else:
            mark_all_read(self.member)
        return Response(status=status.HTTP_204_NO_CONTENT)
