from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.accounts.second_factor import has_second_factor
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.rendering import absolute_url
from companies.members import membership
from companies.members.exports import members_table
from companies.members.forms import InvitationForm, MemberForm
from companies.organisations.access import TenantRequest, lacks_second_factor, requires
from companies.organisations.models import INVITATION_DAYS, Invitation, Membership, Role


@requires(Role.OWNER)
def members(request: TenantRequest) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    issued = None
    if form.is_valid():
        invitation, path = membership.invite(request.user, **form.cleaned_data)
        issued = {
            "email": invitation.email,
            "link": absolute_url(request, path),
            "days": INVITATION_DAYS,
        }
        form = InvitationForm()
    joined = membership.listed_members()
    invited = Invitation.objects.order_by("email")
    if wants_export(request):
        return export_table(request, {"members": lambda: members_table(joined, invited)})
    context = {
        "form": form,
        "issued": issued,
        "members": joined,
        "invitations": invited,
        "is_enrolled": has_second_factor(request.user),
        "unenrolled": sum(not member.has_second_factor for member in joined),
    }
    return render(request, "organisations/members.html", context)


@requires(Role.OWNER)
def change_member(request: TenantRequest, pk: int) -> HttpResponse:
    """Give a member another role or other companies, or remove them."""
    member = get_object_or_404(Membership.objects.select_related("user"), pk=pk)
    form = MemberForm(request.POST if request.method == "POST" else None, instance=member)
    is_removed = "remove" in request.POST
    if not (is_removed or form.is_valid()):
        context = {"form": form, "member": member, "keys": membership.keys_made_by(member)}
        return render(request, "organisations/member.html", context)
    try:
        if is_removed:
            membership.remove_member(request.user, member)
            message = _("%(email)s is no longer a member.")
        else:
            membership.change_access(request.user, member, **form.cleaned_data)
            message = _("The access of %(email)s is saved.")
    except ValidationError as error:
        messages.error(request, error.messages[0])
    else:
        messages.success(request, message % {"email": member})
        if member == request.membership and (is_removed or not member.is_owner):
            return redirect("home")
    return redirect("members", request.organisation.slug)


@requires(Role.VIEWER, confined_too=True, unenrolled_too=True)
def leave(request: TenantRequest) -> HttpResponse:
    member = request.membership
    if request.method == "POST":
        try:
            membership.remove_member(request.user, member)
        except ValidationError:
            return redirect("leave", request.organisation.slug)
        messages.success(request, _("You have left %s.") % request.organisation)
        return redirect("home")
    context = {
        "is_last_owner": membership.is_last_owner(member),
        "keys": membership.keys_made_by(member) if member.is_owner else [],
    }
    if lacks_second_factor(request.user, request.organisation):
        return render(request, "organisations/leave_unenrolled.html", context)
    return render(request, "organisations/leave.html", context)


@requires(Role.OWNER)
@require_POST
def require_second_factor(request: TenantRequest) -> HttpResponse:
    try:
        membership.require_second_factor(request.user, "require" in request.POST)
    except ValidationError as error:
        messages.error(request, error.messages[0])
    return redirect("members", request.organisation.slug)


@requires(Role.OWNER)
@require_POST
def cancel_invitation(request: TenantRequest, pk: int) -> HttpResponse:
    get_object_or_404(Invitation, pk=pk).delete()
    messages.success(request, _("The invitation is cancelled, and its link no longer works."))
    return redirect("members", request.organisation.slug)
