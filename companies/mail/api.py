from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.fields import StrictSerializer
from companies.mail.mailbox import letters_seen_by, subscription_of, write_test_letter
from companies.mail.models import Letter, Subscription
from companies.organisations.member_api import MemberApiView


class SubscriptionSerializer(StrictSerializer, serializers.ModelSerializer):
    class Meta:
        model = Subscription
        fields = ["frequency", "reminders", "language"]

    def validate_reminders(self, wanted: bool) -> bool:
        assert isinstance(self.instance, Subscription)
        if wanted != self.instance.reminders and not self.instance.member.can_edit:
            raise serializers.ValidationError(_("Reminders go only to those who can file."))
        return wanted

    def update(self, subscription: Subscription, changes: dict[str, Any]) -> Subscription:
        """Update only the changed fields: a full save could undo a worker's note of mail sent."""
        Subscription.objects.filter(pk=subscription.pk).update(**changes)
        return subscription_of(subscription.member)


@extend_schema_view(
    get=extend_schema(summary=_("Show your mail settings")),
    patch=extend_schema(summary=_("Change your mail settings")),
)
class MailSettings(MemberApiView, generics.RetrieveUpdateAPIView):
    model = Subscription
    serializer_class = SubscriptionSerializer
    http_method_names = ["get", "patch"]

    def get_object(self) -> Subscription:
        return subscription_of(self.member)


class LetterSerializer(serializers.ModelSerializer):
    to = serializers.CharField(source="subscription.member.user.email")
    error = serializers.SerializerMethodField()

    class Meta:
        model = Letter
        fields = ["id", "to", "subject", "created_at", "due_at", "sent_at", "attempts", "error"]

    def get_error(self, letter: Letter) -> str:
        """The mail server's error message. It is empty unless the caller is an owner."""
        return letter.error if self.context["view"].member.is_owner else ""


@extend_schema_view(get=extend_schema(summary=_("List letters, latest first")))
class Letters(MemberApiView, generics.ListAPIView):
    model = Letter
    serializer_class = LetterSerializer

    def rows(self) -> QuerySet:
        return letters_seen_by(self.member)

    @extend_schema(summary=_("Send yourself a test letter"), request=None, responses={202: None})
    def post(self, request: Request, slug: str) -> Response:
        write_test_letter(self.member)
        return Response(status=status.HTTP_202_ACCEPTED)
