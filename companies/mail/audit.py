from django.conf import settings
from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, Value, audited, choice
from companies.mail.models import Frequency, Letter, Subscription

_SUBSCRIPTION = {
    "frequency": choice(_("Alerts"), Frequency.choices),
    "reminders": Value(_("Reminders")),
    "language": choice(_("Language"), settings.LANGUAGES),
}

audited(
    Subscription,
    Subject("subscription", _("Mail settings"), lambda s: str(s.member), _SUBSCRIPTION),
)
audited(
    Letter,
    Subject(
        "letter",
        _("Letter"),
        lambda letter: str(letter.subscription.member),
        {"subject": Value(_("Subject"))},
        related=["subscription__member__user"],
    ),
)
