from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from companies.common.api.fields import StrictSerializer
from companies.common.ui.rendering import absolute_url
from companies.filings.api.fields import CompaniesField
from companies.filings.picking import MOST_PICKED
from companies.members import membership
from companies.organisations.models import ApiKey, Invitation, Membership, Organisation

_LONGEST_TERM = timedelta(days=3653)


class MemberSerializer(StrictSerializer, serializers.ModelSerializer):
    email = serializers.EmailField(source="user.email", read_only=True)
    companies = CompaniesField(source="reach", required=False, max_length=MOST_PICKED)
    has_second_factor = serializers.BooleanField(read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "email", "role", "companies", "has_second_factor", "created_at"]

    def update(self, member: Membership, access: dict[str, Any]) -> Membership:
        return membership.change_access(self.context["request"].user, member, **access)


class InvitationSerializer(StrictSerializer, serializers.ModelSerializer):
    companies = CompaniesField(source="reach", required=False, max_length=MOST_PICKED)

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "companies", "expires_at"]
        read_only_fields = ["expires_at"]

    def validate_email(self, email: str) -> str:
        membership.check_newcomer(email)
        return email.lower()


class IssuedInvitationSerializer(InvitationSerializer):
    link = serializers.CharField(read_only=True)

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "link"]

    def create(self, fields: dict[str, Any]) -> Invitation:
        request = self.context["request"]
        invitation, path = membership.invite(request.user, **fields)
        invitation.link = absolute_url(request, path)  # type: ignore[attr-defined]
        return invitation


class KeySerializer(StrictSerializer, serializers.ModelSerializer):
    created_by = serializers.EmailField(source="created_by.email", read_only=True, allow_null=True)

    class Meta:
        model = ApiKey
        read_only_fields = ["hint", "created_at", "last_used_at", "revoked_at"]
        fields = ["id", "name", "can_write", "expires_at", "created_by", *read_only_fields]

    def validate_expires_at(self, moment: datetime | None) -> datetime | None:
        if moment and not timedelta(0) < moment - timezone.now() <= _LONGEST_TERM:
            raise serializers.ValidationError(_("Enter a moment within the next ten years."))
        return moment


class IssuedKeySerializer(KeySerializer):
    secret = serializers.CharField(read_only=True)

    class Meta(KeySerializer.Meta):
        fields = [*KeySerializer.Meta.fields, "secret"]

    def create(self, fields: dict[str, Any]) -> ApiKey:
        key, secret = membership.make_key(self.context["request"].user, **fields)
        key.secret = secret  # type: ignore[attr-defined]
        return key


class PolicySerializer(StrictSerializer, serializers.ModelSerializer):
    class Meta:
        model = Organisation
        fields = ["requires_second_factor"]

    def update(self, organisation: Organisation, policy: dict[str, Any]) -> Organisation:
        if (is_required := policy.get("requires_second_factor")) is not None:
            membership.require_second_factor(self.context["request"].user, is_required)
        return organisation
