from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from companies.filings.picking import ReachField
from companies.organisations.models import ApiKey, Invitation, Membership, Role


class AccessForm(forms.ModelForm):
    reach = ReachField(label=_("May see"))

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("role") == Role.OWNER and self.cleaned_data.get("reach"):
            self.add_error("reach", _("An owner cannot be confined to some companies."))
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
        if Membership.objects.filter(user__email=email).exists():
            raise forms.ValidationError(_("This person is already a member."))
        return email


class ApiKeyForm(forms.ModelForm):
    class Meta:
        model = ApiKey
        fields = ["name", "can_write"]
        help_texts = {"name": _("Say what will use it, so that you know which key to revoke.")}
