from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.members.exports import keys_table
from companies.members.forms import ApiKeyForm
from companies.members.membership import make_key
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import ApiKey, Role


@requires(Role.OWNER)
def keys(request: TenantRequest) -> HttpResponse:
    form = ApiKeyForm(request.POST if request.method == "POST" else None)
    secret = None
    if form.is_valid():
        _key, secret = make_key(request.user, **form.cleaned_data)
        form = ApiKeyForm()
    listed = ApiKey.objects.select_related("created_by").order_by(
        F("revoked_at").desc(nulls_first=True), "-created_at"
    )
    if wants_export(request):
        return export_table(request, {"keys": lambda: keys_table(listed)})
    context = {"form": form, "secret": secret, "keys": listed}
    return render(request, "organisations/keys.html", context)


@requires(Role.OWNER)
@require_POST
def revoke_key(request: TenantRequest, pk: int) -> HttpResponse:
    key = get_object_or_404(ApiKey, pk=pk)
    key.revoke()
    messages.success(request, _("The key “%(name)s” is revoked.") % {"name": key.name})
    return redirect("keys", request.organisation.slug)
