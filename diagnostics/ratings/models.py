from typing import ClassVar

from django.db import models

from companies.common.db.fields import DocumentField
from companies.common.db.indexes import highest_first
from companies.filings.models import Company, Filing
from companies.jobs.models import Job
from companies.organisations.scope import NOTHING, UNCHECKED, BulkModel, TenantManager, TenantModel
from diagnostics.labels import group_name
from diagnostics.methods.peers.fit_record import FitRecord
from diagnostics.methods.peers.groups import industry_code
from diagnostics.ratings.result_fields import PeerResults, RatingQuerySet, add_result_fields

IN_PORTFOLIO = models.Q(is_latest=True, monitored=True)


class PeerGroup(TenantModel):
    """A peer group.

    `version` rises with each change to its companies; `rated_version` catches up.
    """

    confined_by = NOTHING

    key = models.CharField(max_length=80)
    version = models.PositiveIntegerField(default=0)
    rated_version = models.PositiveIntegerField(default=0)
    # The last version that changed the rules, and so the results of every member.
    rules_version = models.PositiveIntegerField(default=0, db_default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "key"], name="one_group")]

    def __str__(self) -> str:
        return group_name(self.key)

    @property
    def code(self) -> str:
        return industry_code(self.key)

    @property
    def address(self) -> str:
        """Return the group's name in a URL."""
        return self.key or "none"


class GroupMember(BulkModel):
    """A company that has a filing in the group, at some period. It last changed at `version`."""

    confined_by = "company"

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="members", **UNCHECKED)
    company = models.ForeignKey(Company, models.CASCADE, related_name="+", db_constraint=False)
    version = models.PositiveIntegerField(default=0, db_default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "company"], name="one_member")]


class FurtherGroup(TenantModel):
    """A small group that a rating job takes along with its subject."""

    confined_by = NOTHING

    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="+")


class GroupFit(FitRecord, TenantModel):
    """A group at one period: its fitted parameters, and a summary of its results."""

    confined_by = NOTHING

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="fits", db_index=False)
    period = models.CharField(max_length=6)
    methodology_version = models.PositiveIntegerField()
    companies = models.PositiveIntegerField()
    monitored = models.PositiveIntegerField()
    stand_ins = models.PositiveIntegerField()
    rated = models.PositiveIntegerField()
    parameters = DocumentField()
    summary = DocumentField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "period"], name="one_fit")]


class GroupTable(TenantModel):
    """The packed measures of a part of a ranking.

    For each of `keys` in order, it has a little-endian float64 for each company.
    """

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="+", db_index=False)
    period = models.CharField(max_length=6)
    part = models.PositiveIntegerField(default=0)
    keys = DocumentField()
    packed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "period", "part"], name="one_part")]


class PeerSheet(BulkModel):
    """The results among peers of up to 128 companies of a ranking, in the order of their ids.

    `columns` names what is `packed`, as "name:type" with NumPy's types. Only `storage` reads it.
    """

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="+", **UNCHECKED)
    period = models.CharField(max_length=6)
    last_company = models.BigIntegerField()
    columns = models.TextField()
    words = DocumentField()
    packed = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["group", "period", "last_company"], name="one_sheet")
        ]


class _RatingManager(TenantManager["Rating"]):
    _queryset_class = RatingQuerySet


class Rating(PeerResults, BulkModel):
    """A company's results at one period. Every method's results are its attributes.

    Those that follow from its own filings are columns, which the methods' descriptions add.
    """

    confined_by = "company"

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="ratings", **UNCHECKED)
    company = models.ForeignKey(Company, models.CASCADE, related_name="ratings", **UNCHECKED)
    period = models.CharField(max_length=6)
    filing = models.ForeignKey(Filing, models.CASCADE, related_name="+", **UNCHECKED)
    filing_period = models.CharField(max_length=6)
    methodology_version = models.PositiveIntegerField()
    industry = models.CharField(max_length=60, blank=True)
    monitored = models.BooleanField()
    is_latest = models.BooleanField()
    data_doubts = models.TextField(blank=True)
    revenue = models.FloatField(null=True)

    objects: ClassVar[_RatingManager] = _RatingManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company", "period", "group"], name="one_rating")
        ]
        indexes = [
            models.Index(fields=["organisation", "period", "group"], name="rankings"),
            models.Index(
                fields=["organisation", "crisis_status"], condition=IN_PORTFOLIO, name="portfolio"
            ),
            models.Index(
                "organisation",
                highest_first("known_risk_score"),
                condition=IN_PORTFOLIO,
                name="riskiest",
            ),
        ]

    @property
    def stands_in(self) -> bool:
        return self.filing_period != self.period


add_result_fields(Rating)
