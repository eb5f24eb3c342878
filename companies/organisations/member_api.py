"""The base API view for a member's own data, such as their mail settings."""

from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.request import Request

from companies.organisations.api import TenantApiView
from companies.organisations.models import Membership, Role


class MemberApiView(TenantApiView):
    least_to_change = Role.VIEWER
    confined_too = ("GET", "POST", "PATCH")
    members_only = True

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if not request.user.is_authenticated:
            raise exceptions.PermissionDenied(_("This is a member's own. A key cannot do it."))
        self.member = Membership.objects.get(user=request.user)
