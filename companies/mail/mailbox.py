"""A member's own settings and letters."""

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.mail.models import Letter, Subscription
from companies.mail.writing import Content, link, write
from companies.organisations.models import Membership


def subscription_of(member: Membership) -> Subscription:
    return Subscription.objects.get_or_create(member=member)[0]


def letters_seen_by(member: Membership) -> QuerySet[Letter]:
    """Return a member's letters, the latest first. An owner sees everybody's."""
    letters = Letter.objects.select_related("subscription__member__user").defer("text", "html")
    if not member.is_owner:
        letters = letters.filter(subscription__member=member, reach=member.reach)
    return letters.order_by("-pk")


def write_test_letter(member: Membership) -> None:
    def compose() -> Content:
        opening = _("Mail from Lakmus reaches you.")
        return Content(_("A test letter"), opening, _("Open Lakmus"), link("portfolio"))

    write(subscription_of(member), f"test {timezone.now():%F %R}", compose)
