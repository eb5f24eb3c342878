from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import logout
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.accounts.models import User
from companies.audit.models import ActorKind
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.safekeeping.erasing import erase
from companies.safekeeping.exporting import start_export
from companies.safekeeping.models import DataExport
from companies.safekeeping.ownership import members_of_no_other


class DeletionForm(forms.Form):
    confirmation = forms.CharField(
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "off"})
    )

    def __init__(self, slug: str, *args: Any) -> None:
        super().__init__(*args)
        self.slug = slug
        self.fields["confirmation"].label = _("To confirm, type “%s”") % slug

    def clean_confirmation(self) -> str:
        if self.cleaned_data["confirmation"] != self.slug:
            raise forms.ValidationError(_("That is not “%s”, so nothing was deleted.") % self.slug)
        return self.slug


@requires(Role.OWNER)
def data(request: TenantRequest) -> HttpResponse:
    exports = DataExport.objects.select_related("job")
    context = {"latest": exports.first(), "ready": exports.exclude(archive="").first()}
    return render(request, "safekeeping/data.html", context)


@requires(Role.OWNER)
@require_POST
def export(request: TenantRequest) -> HttpResponse:
    start_export(request.user.email)
    return redirect("data", request.organisation.slug)


@requires(Role.OWNER)
def download(request: TenantRequest, pk: int) -> FileResponse:
    return as_download(get_object_or_404(DataExport.objects.exclude(archive=""), pk=pk))


def as_download(made: DataExport) -> FileResponse:
    name = f"lakmus-{made.organisation.slug}-{timezone.localdate(made.created_at)}.zip"
    return FileResponse(made.archive.open("rb"), as_attachment=True, filename=name)


@requires(Role.OWNER)
def delete(request: TenantRequest) -> HttpResponse:
    organisation = request.organisation
    form = DeletionForm(organisation.slug, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        context = {"form": form, "leaving": members_of_no_other(organisation).order_by("email")}
        return render(request, "safekeeping/delete.html", context)
    erase(organisation, ActorKind.MEMBER, request.user.email)
    if not User.objects.filter(pk=request.user.pk).exists():
        logout(request)
    messages.success(request, _("“%s” and all its data are deleted.") % organisation.name)
    return redirect("home")
