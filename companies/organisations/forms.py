from django import forms
from django.utils.translation import gettext_lazy as _

from companies.organisations.models import ApiKey, Invitation, Membership


class InvitationForm(forms.ModelForm):
    class Meta:
        model = Invitation
        fields = ["email", "role"]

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
