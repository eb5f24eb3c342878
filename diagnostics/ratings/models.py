from functools import cached_property

from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.filings.models import Company, Filing
from companies.organisations.scope import TenantModel
from companies.statements.industries import division_name, is_code
from diagnostics.methods.group_summary import BlockSummary
from diagnostics.methods.peer_fit import PeerFit
from diagnostics.methods.peer_groups import NO_GROUP, split_key


class PeerGroup(TenantModel):
    """`version` rises with each change to its companies, and `rated_version` catches up."""

    key = models.CharField(max_length=80)
    version = models.PositiveIntegerField(default=0)
    rated_version = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "key"], name="one_group")]

    def __str__(self) -> str:
        if self.key == NO_GROUP:
            return _("No industry code")
        edition, division = split_key(self.key)
        if not is_code(division):
            return division[:1].upper() + division[1:]
        return division_name(edition, division, get_language()) or _("Division %s") % division

    @property
    def code(self) -> str:
        division = split_key(self.key)[1]
        return division if is_code(division) else ""

    @property
    def address(self) -> str:
        """What stands for the group in a URL."""
        return self.key or "none"


class GroupMember(TenantModel):
    """The company has a filing in the group, at some period."""

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="members", db_index=False)
    company = models.ForeignKey(Company, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "company"], name="one_member")]


class GroupFit(TenantModel):
    """A group at one period: its fitted parameters, and a summary of its results."""

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="fits", db_index=False)
    period = models.CharField(max_length=6)
    methodology_version = models.PositiveIntegerField()
    companies = models.PositiveIntegerField()
    monitored = models.PositiveIntegerField()
    stand_ins = models.PositiveIntegerField()
    rated = models.PositiveIntegerField()
    parameters = models.JSONField()
    summary = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "period"], name="one_fit")]

    @cached_property
    def fit(self) -> PeerFit:
        return PeerFit.from_dict(self.parameters)

    def block_summary(self, block: str) -> BlockSummary | None:
        stored = self.summary["blocks"].get(block)
        return BlockSummary(**stored) if stored else None

    def quartiles(self, indicator: str) -> list[float]:
        """Stored as text, since JSON has no infinity."""
        return [float(text) for text in self.summary["quartiles"].get(indicator, [])]


class Rating(TenantModel):
    """What lists sort and filter on. The explanation is recomputed from the filings on demand."""

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="ratings", db_index=False)
    company = models.ForeignKey(Company, models.CASCADE, related_name="ratings", db_index=False)
    period = models.CharField(max_length=6)
    filing = models.ForeignKey(Filing, models.CASCADE, related_name="+", db_index=False)
    filing_period = models.CharField(max_length=6)
    methodology_version = models.PositiveIntegerField()
    industry = models.CharField(max_length=60, blank=True)
    monitored = models.BooleanField()
    is_latest = models.BooleanField()
    revenue = models.FloatField(null=True)

    crisis_assessed = models.PositiveSmallIntegerField()
    crisis_passed = models.PositiveSmallIntegerField()
    crisis_length = models.FloatField(null=True)
    crisis_status = models.CharField(max_length=10)
    crisis_reason = models.CharField(max_length=30, blank=True)
    failed_checks = models.TextField(blank=True)
    unknown_checks = models.TextField(blank=True)
    episode_start = models.CharField(max_length=6, blank=True)

    distance = models.FloatField(null=True)
    distance_rating = models.FloatField(null=True)
    risk_class = models.PositiveSmallIntegerField(null=True)
    peer_rank = models.PositiveIntegerField(null=True)
    peer_count = models.PositiveIntegerField(null=True)
    concentration = models.FloatField(null=True)
    solvency_rating = models.FloatField(null=True)
    solvency_class = models.PositiveSmallIntegerField(null=True)
    solvency_rank = models.PositiveIntegerField(null=True)
    activity_rating = models.FloatField(null=True)
    activity_class = models.PositiveSmallIntegerField(null=True)
    activity_rank = models.PositiveIntegerField(null=True)
    efficiency_rating = models.FloatField(null=True)
    efficiency_class = models.PositiveSmallIntegerField(null=True)
    efficiency_rank = models.PositiveIntegerField(null=True)
    peer_reason = models.CharField(max_length=30, blank=True)
    clipped_indicators = models.TextField(blank=True)
    filled_indicators = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "period", "group"], name="one_rating")
        ]
        indexes = [
            models.Index(fields=["group", "period", "peer_rank"]),
            models.Index(
                fields=["organisation", "crisis_status"],
                condition=models.Q(is_latest=True, monitored=True),
                name="portfolio",
            ),
        ]

    @property
    def stands_in(self) -> bool:
        return self.filing_period != self.period
