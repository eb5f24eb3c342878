from django.contrib.auth import login
from django.contrib.auth.forms import SetPasswordForm
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from companies.accounts.models import User
from companies.organisations.models import Invitation, Membership, digest_of
from companies.organisations.scope import across_tenants, tenant


@never_cache
@sensitive_post_parameters()
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    """Accept an invitation. A newcomer sets a password; an existing user must sign in first."""
    with across_tenants():
        invitations = Invitation.objects.select_related("organisation")
        invited = invitations.filter(digest=digest_of(token)).first()
    if invited is None or invited.has_expired:
        return render(request, "organisations/invitation_gone.html", status=404)

    account = User.objects.filter(email=invited.email).first()
    posted = request.POST if request.method == "POST" else None
    form = None if account else SetPasswordForm(User(email=invited.email), posted)
    if form and form.is_valid():
        login(request, _accept(invited, form.save(commit=False)))
        return redirect(invited.organisation)
    if account and account == request.user and posted is not None:
        _accept(invited, account)
        return redirect(invited.organisation)
    context = {"invitation": invited, "form": form, "is_signed_in": account == request.user}
    return render(request, "organisations/invitation.html", context)


@transaction.atomic
def _accept(invited: Invitation, user: User) -> User:
    with tenant(invited.organisation):
        unused, _by_model = Invitation.objects.filter(pk=invited.pk).delete()
        if not unused:
            raise Http404
        user.save()
        Membership.objects.get_or_create(
            user=user, defaults={"role": invited.role, "reach": invited.reach}
        )
    return user
