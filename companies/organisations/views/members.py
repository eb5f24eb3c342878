from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.organisations.access import TenantRequest, requires
from companies.organisations.forms import InvitationForm
from companies.organisations.models import INVITATION_DAYS, Invitation, Membership, Role
from config.ui.rendering import absolute_url


@requires(Role.OWNER)
def members(request: TenantRequest) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    issued = None
    if form.is_valid():
        email, role = form.cleaned_data["email"], form.cleaned_data["role"]
        link = absolute_url(request, Invitation.issue(email, role, request.user.pk))
        issued = {"email": email, "link": link, "days": INVITATION_DAYS}
        form = InvitationForm()
    context = {
        "form": form,
        "issued": issued,
        "members": Membership.objects.select_related("user").order_by("user__email"),
        "invitations": Invitation.objects.order_by("email"),
        "roles": Role.choices,
    }
    return render(request, "organisations/members.html", context)


@requires(Role.OWNER)
@require_POST
@transaction.atomic
def change_member(request: TenantRequest, pk: int) -> HttpResponse:
    """Give a member another role, or remove them."""
    request.organisation.lock()
    member = get_object_or_404(Membership, pk=pk)
    role = None if "remove" in request.POST else request.POST.get("role", "")
    other_owners = Membership.objects.filter(role=Role.OWNER).exclude(pk=pk)
    if role is not None and role not in Role.values:
        messages.error(request, _("Choose one of the roles."))
    elif role != Role.OWNER and not other_owners.exists():
        messages.error(request, _("An organisation needs an owner. Appoint another one first."))
    else:
        _apply(request, member, role)
        if member.user_id == request.user.pk and role != Role.OWNER:
            return redirect("home")
    return redirect("members", request.organisation.slug)


def _apply(request: TenantRequest, member: Membership, role: str | None) -> None:
    if role != Role.OWNER:
        # Their unused links would otherwise be a way back in.
        Invitation.objects.filter(invited_by=member.user).delete()
    if role is None:
        member.delete()
        messages.success(request, _("%(email)s is no longer a member.") % {"email": member.user})
    else:
        member.role = role
        member.save()
        messages.success(request, _("The role of %(email)s is saved.") % {"email": member.user})


@requires(Role.OWNER)
@require_POST
def cancel_invitation(request: TenantRequest, pk: int) -> HttpResponse:
    get_object_or_404(Invitation, pk=pk).delete()
    messages.success(request, _("The invitation is cancelled, and its link no longer works."))
    return redirect("members", request.organisation.slug)
