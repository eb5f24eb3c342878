"""The API of members, invitations and keys. It needs a signed-in owner: no key makes another."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics

from companies.members import membership, serializers
from companies.organisations.api import TenantApiView
from companies.organisations.models import ApiKey, Invitation, Membership, Organisation
from companies.organisations.scope import active_organisation


class MemberView(TenantApiView):
    model = Membership
    owners_only = True
    serializer_class = serializers.MemberSerializer

    def rows(self) -> QuerySet:
        return membership.listed_members()


@extend_schema(summary=_("List members"))
class Members(MemberView, generics.ListAPIView):
    pass


@extend_schema_view(
    get=extend_schema(summary=_("Show a member")),
    patch=extend_schema(summary=_("Change a member's role or companies")),
    delete=extend_schema(summary=_("Remove a member, and revoke the keys that they made")),
)
class MemberDetail(MemberView, generics.RetrieveUpdateDestroyAPIView):
    http_method_names = ["get", "patch", "delete"]

    def perform_destroy(self, member: Membership) -> None:
        by: Any = self.request.user
        membership.remove_member(by, member)


class InvitationView(TenantApiView):
    model = Invitation
    owners_only = True

    def rows(self) -> QuerySet:
        return Invitation.objects.order_by("email")

    def get_serializer_class(self) -> Any:
        is_new = self.request.method == "POST"
        return (
            serializers.IssuedInvitationSerializer if is_new else serializers.InvitationSerializer
        )


@extend_schema_view(
    get=extend_schema(summary=_("List invitations")),
    post=extend_schema(summary=_("Invite someone. The link is given only this once")),
)
class Invitations(InvitationView, generics.ListCreateAPIView):
    pass


@extend_schema(summary=_("Cancel the invitation"))
class InvitationDetail(InvitationView, generics.DestroyAPIView):
    pass


class KeyView(TenantApiView):
    model = ApiKey
    owners_only = True

    def rows(self) -> QuerySet:
        return ApiKey.objects.select_related("created_by").order_by("-pk")

    def get_serializer_class(self) -> Any:
        is_new = self.request.method == "POST"
        return serializers.IssuedKeySerializer if is_new else serializers.KeySerializer


@extend_schema_view(
    get=extend_schema(summary=_("List API keys")),
    post=extend_schema(summary=_("Make a key. Its secret is given only this once")),
)
class Keys(KeyView, generics.ListCreateAPIView):
    pass


@extend_schema(summary=_("Revoke a key"))
class KeyDetail(KeyView, generics.DestroyAPIView):
    def perform_destroy(self, key: ApiKey) -> None:
        key.revoke()


@extend_schema_view(
    get=extend_schema(summary=_("Show what signing in takes")),
    patch=extend_schema(summary=_("Require two-factor authentication, or stop requiring it")),
)
class Policy(TenantApiView, generics.RetrieveUpdateAPIView):
    model = Membership
    owners_only = True
    http_method_names = ["get", "patch"]
    serializer_class = serializers.PolicySerializer

    def get_object(self) -> Organisation:
        return active_organisation()
