"""Access rules for a tenant's pages."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import TypeVar

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from companies.accounts.models import User
from companies.accounts.second_factor import has_second_factor
from companies.organisations.models import Membership, Organisation, Role
from companies.organisations.scope import across_tenants

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class TenantRequest(HttpRequest):
    user: User
    organisation: Organisation
    membership: Membership
    memberships: list[Membership]
    scopes: ExitStack
    LANGUAGE_CODE: str


def requires(
    role: Role, *, confined_too: bool = False, unenrolled_too: bool = False
) -> Callable[[View], View]:
    """State the least role for a view. The middleware serves no tenant page without one.

    A member who is confined to some companies is let in only where the view says so. So is one
    who lacks a required second factor, and such a view must then show them no data.
    """

    def mark(view: View) -> View:
        view.required_role = role  # type: ignore[attr-defined]
        view.confined_too = confined_too  # type: ignore[attr-defined]
        view.unenrolled_too = unenrolled_too  # type: ignore[attr-defined]
        return view

    return mark


def memberships_of(user: User | AnonymousUser) -> list[Membership]:
    with across_tenants():
        memberships = Membership.objects.filter(user_id=user.pk or 0).select_related("organisation")
        return list(memberships.order_by("created_at", "pk"))


def lacks_second_factor(user: User, organisation: Organisation) -> bool:
    """Return whether the organisation requires a second factor that the user has not set up."""
    return organisation.requires_second_factor and not has_second_factor(user)
