from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from companies.common.db.indexes import highest_first, where_set
from companies.filings.models import Company, Filing
from companies.organisations.models import Membership
from companies.organisations.reach import ids_in
from companies.organisations.scope import NOTHING, UNCHECKED, BulkModel, TenantModel
from diagnostics.methods.alert_conditions import Watch
from diagnostics.methods.crisis.checks import AlertKind

OVERDUE = "overdue"
MOST_PERIODS = 12


class Comparison(models.TextChoices):
    BELOW = "below", _("under")
    ABOVE = "above", _("over")


class AlertRule(TenantModel):
    """An organisation's own alert rule.

    Its condition never changes: a new rule replaces it, so that old alerts keep their meaning.
    """

    name = models.CharField(_("name"), max_length=100, blank=True)
    indicator = models.CharField(max_length=60)
    comparison = models.CharField(max_length=5, choices=Comparison)
    threshold = models.FloatField()
    periods = models.PositiveSmallIntegerField(
        _("filings in a row"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_PERIODS)],
    )
    reach = models.TextField(blank=True)
    created_by = models.CharField(max_length=254)
    created_at = models.DateTimeField(auto_now_add=True)
    removed_at = models.DateTimeField(null=True)

    @classmethod
    def in_force(cls) -> "models.QuerySet[AlertRule]":
        return cls.objects.filter(removed_at=None).order_by("pk")

    @property
    def watch(self) -> Watch:
        is_ceiling, ids = self.comparison == Comparison.ABOVE, ids_in(self.reach)
        return Watch(self.pk, self.indicator, self.threshold, is_ceiling, self.periods, ids)


class State(models.TextChoices):
    OPEN = "open", _("Open")
    ACKNOWLEDGED = "acknowledged", _("Acknowledged")
    RESOLVED = "resolved", _("Resolved")


class Severity(models.TextChoices):
    CRITICAL = "critical", _("Critical")
    HIGH = "high", _("Serious")
    MEDIUM = "medium", _("Notable")
    LOW = "low", _("Minor")
    UNKNOWN = "unknown", _("Not graded")


class Withdrawal(models.TextChoices):
    CORRECTED = "filing_corrected", _("The filing was corrected or replaced.")
    EARLIER_FILING = "earlier_filing", _("An earlier filing was added, changed or undone.")
    UNDONE = "import_undone", _("The import behind it was undone.")
    METHODOLOGY = "methodology_changed", _("The methodology was changed.")
    RULE = "rule_changed", _("The rule was changed or removed.")
    NOT_MONITORED = "not_monitored", _("The company is no longer monitored.")
    RECEIVED = "filing_received", _("The filing has arrived.")
    NOT_DUE = "not_due", _("The due date was moved, or the filing is no longer expected.")


STANDING = Q(withdrawn_at=None)
WITHDRAWN = Q(withdrawn_at__isnull=False)
CURRENT = STANDING & Q(is_ongoing=True)
TO_DO = CURRENT & ~Q(state=State.RESOLVED) & ~Q(kind=AlertKind.RECOVERED)
RISKIEST_FIRST = (highest_first("risk_score"), "-period", "company", "kind", "pk")


class Alert(BulkModel):
    """An alert on a company, dated by its period. A correction withdraws it, and never deletes it.

    It `is_ongoing` while it still holds at the company's latest filing, and until then its
    `risk_score` and `severity` are the latest known. Afterwards they are its own period's.
    """

    confined_by = "company"

    company = models.ForeignKey(Company, models.CASCADE, related_name="alerts", **UNCHECKED)
    period = models.CharField(max_length=6)
    kind = models.CharField(max_length=20)
    rule = models.ForeignKey(
        AlertRule, models.RESTRICT, null=True, related_name="alerts", **UNCHECKED
    )
    filing = models.ForeignKey(Filing, models.RESTRICT, null=True, related_name="+", **UNCHECKED)
    methodology_version = models.PositiveIntegerField(null=True)
    crisis_passed = models.PositiveSmallIntegerField(null=True)
    crisis_assessed = models.PositiveSmallIntegerField(null=True)
    failed_checks = models.TextField(blank=True, db_default="")
    data_doubts = models.TextField(blank=True, db_default="")
    value = models.FloatField(null=True)
    due_date = models.DateField(null=True)
    is_ongoing = models.BooleanField()
    risk_score = models.FloatField(null=True)
    severity = models.CharField(max_length=10, choices=Severity, db_default=Severity.UNKNOWN)

    raised_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.CharField(
        max_length=20, choices=Withdrawal, blank=True, db_default=""
    )
    state = models.CharField(max_length=12, choices=State, db_default=State.OPEN)
    assignee = models.ForeignKey(
        Membership, models.SET_NULL, null=True, related_name="+", db_index=False
    )
    # The alert that stood for the same trouble, until a filing moved its start.
    predecessor = models.ForeignKey(
        "self", models.SET_NULL, null=True, related_name="+", **UNCHECKED
    )
    # The first batch of news that listed it.
    announced_batch = models.PositiveBigIntegerField(null=True)
    # The batches of news that these events went into. None is waiting for one.
    raised_batch = models.PositiveBigIntegerField(null=True)
    withdrawn_batch = models.PositiveBigIntegerField(null=True, db_default=0)

    class Meta:
        ordering = ["-period", *RISKIEST_FIRST]
        constraints = [
            models.UniqueConstraint(
                "company",
                "period",
                "kind",
                Coalesce("rule", 0, output_field=models.BigIntegerField()),
                name="one_alert",
            )
        ]
        indexes = [
            models.Index(
                "organisation",
                models.F("period").desc(),
                highest_first("risk_score"),
                "withdrawn_at",
                name="history",
            ),
            # It has every column that the counts of alerts read.
            models.Index(
                "organisation",
                highest_first("risk_score"),
                *("state", "kind", "raised_at", "company", "id"),
                condition=CURRENT,
                name="current",
            ),
            models.Index(
                fields=["organisation", "company"],
                condition=STANDING & Q(kind=OVERDUE),
                name="overdue",
            ),
            *(where_set(key, f"alerts_by_{key}") for key in ("rule", "assignee", "predecessor")),
            models.Index(fields=["organisation", "raised_batch"]),
            models.Index(
                fields=["organisation", "withdrawn_batch"], condition=WITHDRAWN, name="withdrawn"
            ),
        ]


class Happening(models.TextChoices):
    COMMENT = "comment", _("Comment")
    ACKNOWLEDGE = "acknowledge", _("Acknowledged")
    RESOLVE = "resolve", _("Resolved")
    REOPEN = "reopen", _("Reopened")
    ASSIGN = "assign", _("Assigned")
    WITHDRAW = "withdraw", _("Withdrawn")
    REINSTATE = "reinstate", _("Raised again")


class AlertEvent(TenantModel):
    """An entry in an alert's history.

    `detail` is the assignee's address, or a withdrawal's reason.
    """

    confined_by = "alert__company"

    alert = models.ForeignKey(Alert, models.CASCADE, related_name="events")
    action = models.CharField(max_length=12, choices=Happening)
    author = models.CharField(max_length=254, blank=True, db_default="")
    detail = models.CharField(max_length=254, blank=True, db_default="")
    text = models.TextField(blank=True, db_default="")
    at = models.DateTimeField()

    class Meta:
        ordering = ["at", "pk"]


class ReadMark(TenantModel):
    """A mark that a member read an alert as it was `at` that time, or with no alert, all alerts."""

    confined_by = NOTHING

    member = models.ForeignKey(Membership, models.CASCADE, related_name="+", db_index=False)
    alert = models.ForeignKey(Alert, models.CASCADE, null=True, related_name="+")
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "alert"], name="one_read_mark")]


class NewsBatch(TenantModel):
    """Alerts that were raised or withdrawn together, and so are mailed together."""

    sealed_at = models.DateTimeField()
