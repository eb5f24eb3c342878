from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from companies.filings.picking import ReachField
from companies.members.membership import check_access, check_newcomer
from companies.organisations.models import ApiKey, Invitation, Membership


class AccessForm(forms.ModelForm):
    reach = ReachField(label=_("May see"))

    def clean(self) -> dict[str, Any]:
        try:
            check_access(self.cleaned_data.get("role"), self.cleaned_data.get("reach"))
        except forms.ValidationError as error:
            self.add_error("reach", error)
        return self.cleaned_data


class MemberForm(AccessForm):
    class Meta:
        model = Membership
        fields = ["role", "reach"]


class InvitationForm(AccessForm):
    class Meta:
        model = Invitation
        fields = ["email", "role", "reach"]

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"].lower()
        check_newcomer(email)
        return email


def _in_days(days: str) -> datetime:
    return timezone.now() + timedelta(days=int(days))


class ApiKeyForm(forms.ModelForm):
    expires_at = forms.TypedChoiceField(
        label=_("Expires"),
        choices=[
            (7, _("In 7 days")),
            (30, _("In 30 days")),
            (90, _("In 90 days")),
            (365, _("In 365 days")),
            ("", _("Never")),
        ],
        coerce=_in_days,
        empty_value=None,
        initial=365,
        required=False,
    )

    class Meta:
        model = ApiKey
        fields = ["name", "can_write"]
        help_texts = {"name": _("Say what will use it, so that you know which key to revoke.")}
