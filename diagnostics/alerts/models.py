from django.db import models

from companies.filings.models import Company, Filing
from companies.organisations.scope import TenantModel


class Alert(TenantModel):
    """Dated by its period. One that a correction undoes is withdrawn, never deleted."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="alerts", db_index=False)
    period = models.CharField(max_length=6)
    kind = models.CharField(max_length=20)
    filing = models.ForeignKey(Filing, models.RESTRICT, related_name="+", db_index=False)
    methodology_version = models.PositiveIntegerField()
    crisis_passed = models.PositiveSmallIntegerField()
    crisis_assessed = models.PositiveSmallIntegerField()
    failed_checks = models.TextField(blank=True)
    data_doubts = models.TextField(blank=True)
    raised_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-period", "kind", "crisis_passed", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["company", "period", "kind"], name="one_alert")
        ]
        indexes = [models.Index(fields=["organisation", "-period", "kind", "crisis_passed"])]
