import uuid

from django.conf import settings
from django.core.signing import Signer
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from companies.organisations.models import Membership
from companies.organisations.scope import NOTHING, TenantModel

UNSUBSCRIBING = Signer(salt="unsubscribe")


class Frequency(models.TextChoices):
    AT_ONCE = "at_once", _("At once")
    DAILY = "daily", _("A digest each morning")
    WEEKLY = "weekly", _("A digest on Monday morning")
    NEVER = "never", _("Never")


class Subscription(TenantModel):
    confined_by = NOTHING

    member = models.OneToOneField(Membership, models.CASCADE, related_name="+")
    frequency = models.CharField(
        _("mail me about alerts"), max_length=10, choices=Frequency, default=Frequency.AT_ONCE
    )
    reminders = models.BooleanField(_("Remind me of filings that are due"), default=True)
    language = models.CharField(
        _("language"),
        max_length=10,
        blank=True,
        choices=[("", _("The one in which I last used Lakmus")), *settings.LANGUAGES],
    )
    # The last batch of alerts that they were told of, or chose not to be.
    last_batch = models.PositiveBigIntegerField(default=0)

    @classmethod
    def of_everyone(cls) -> "models.QuerySet[Subscription]":
        lacking = Membership.objects.exclude(pk__in=cls.objects.values("member"))
        Subscription.objects.bulk_create(
            (Subscription(member=member) for member in lacking), ignore_conflicts=True
        )
        return cls.objects.filter(member__user__is_active=True).select_related("member__user")

    @property
    def unsubscribe_path(self) -> str:
        return reverse("unsubscribe", args=[UNSUBSCRIBING.sign(str(self.pk))])


class Letter(TenantModel):
    """An email in the outbox, written with the change that causes it and queued until sent."""

    confined_by = NOTHING

    subscription = models.ForeignKey(Subscription, models.CASCADE, related_name="letters")
    # What it is about. Nobody gets two letters on one occasion.
    occasion = models.CharField(max_length=80)
    # The companies that the member could see when it was written.
    reach = models.TextField(blank=True)
    # A letter sent again, after a worker died in mid-delivery, keeps its Message-ID.
    token = models.UUIDField(default=uuid.uuid4)
    subject = models.TextField()
    text = models.TextField()
    html = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    attempts = models.PositiveIntegerField(default=0)
    # None once it is sent, or refused for good.
    due_at = models.DateTimeField(null=True, default=timezone.now)
    sent_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["subscription", "occasion"], name="one_letter")
        ]
        indexes = [models.Index(fields=["organisation", "due_at"])]
