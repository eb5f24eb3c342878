from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.organisations.access import TenantRequest, requires
from companies.organisations.exports import members_table
from companies.organisations.forms import InvitationForm, MemberForm
from companies.organisations.models import INVITATION_DAYS, Invitation, Membership, Role
from config.ui.exporting.downloads import export_table, wants_export
from config.ui.rendering import absolute_url


@requires(Role.OWNER)
def members(request: TenantRequest) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    issued = None
    if form.is_valid():
        email, role, reach = (form.cleaned_data[name] for name in ("email", "role", "reach"))
        link = absolute_url(request, Invitation.issue(email, role, request.user.pk, reach))
        issued = {"email": email, "link": link, "days": INVITATION_DAYS}
        form = InvitationForm()
    joined = Membership.objects.select_related("user").order_by("user__email")
    invited = Invitation.objects.order_by("email")
    if wants_export(request):
        return export_table(request, {"members": lambda: members_table(joined, invited)})
    context = {"form": form, "issued": issued, "members": joined, "invitations": invited}
    return render(request, "organisations/members.html", context)


@requires(Role.OWNER)
def change_member(request: TenantRequest, pk: int) -> HttpResponse:
    """Give a member another role or other companies, or remove them."""
    member = get_object_or_404(Membership.objects.select_related("user"), pk=pk)
    form = MemberForm(request.POST if request.method == "POST" else None, instance=member)
    is_removed = "remove" in request.POST
    if not (is_removed or form.is_valid()):
        return render(request, "organisations/member.html", {"form": form, "member": member})
    is_owner_now = member.is_owner and not is_removed
    if _apply(request, member, is_removed) and member.user == request.user and not is_owner_now:
        return redirect("home")
    return redirect("members", request.organisation.slug)


@transaction.atomic
def _apply(request: TenantRequest, member: Membership, is_removed: bool) -> bool:
    request.organisation.lock()
    if is_removed or not member.is_owner:
        if not Membership.objects.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
            messages.error(request, _("An organisation needs an owner. Appoint another one first."))
            return False
        # Their unused links would otherwise be a way back in.
        Invitation.objects.filter(invited_by=member.user).delete()
    if is_removed:
        member.delete()
        messages.success(request, _("%(email)s is no longer a member.") % {"email": member.user})
    else:
        Membership.objects.filter(pk=member.pk).update(role=member.role, reach=member.reach)
        messages.success(request, _("The access of %(email)s is saved.") % {"email": member.user})
    return True


@requires(Role.OWNER)
@require_POST
def cancel_invitation(request: TenantRequest, pk: int) -> HttpResponse:
    get_object_or_404(Invitation, pk=pk).delete()
    messages.success(request, _("The invitation is cancelled, and its link no longer works."))
    return redirect("members", request.organisation.slug)
