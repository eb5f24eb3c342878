from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from companies.organisations.access import memberships_of
from companies.organisations.middleware import LAST_ORGANISATION_COOKIE


@login_required
def home(request: HttpRequest) -> HttpResponse:
    """Redirect to the organisation last visited, or else to the first one joined."""
    organisations = [membership.organisation for membership in memberships_of(request.user)]
    if not organisations:
        return render(request, "organisations/none.html")
    last = request.COOKIES.get(LAST_ORGANISATION_COOKIE)
    return redirect(next((o for o in organisations if o.slug == last), organisations[0]))
