from functools import cached_property

from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.db.fields import DocumentField
from companies.common.db.indexes import highest_first
from companies.filings.models import Company, Filing
from companies.jobs.models import Job
from companies.organisations.scope import NOTHING, UNCHECKED, BulkModel, TenantModel
from companies.statements.industries import division_name, is_code
from diagnostics.methods.peer_rating.fit import PeerFit
from diagnostics.methods.peers.group_diagnosis import Fitted
from diagnostics.methods.peers.group_summary import BlockSummary
from diagnostics.methods.peers.groups import NO_GROUP, PICKED, split_key
from diagnostics.methods.settings.documents import from_plain
from diagnostics.ratings.peer_results import PeerResults

IN_PORTFOLIO = models.Q(is_latest=True, monitored=True)


class PeerGroup(TenantModel):
    """`version` rises with each change to its companies, and `rated_version` catches up."""

    confined_by = NOTHING

    key = models.CharField(max_length=80)
    version = models.PositiveIntegerField(default=0)
    rated_version = models.PositiveIntegerField(default=0)
    # The last version that changed the rules, and so the results of every member.
    rules_version = models.PositiveIntegerField(default=0, db_default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "key"], name="one_group")]

    def __str__(self) -> str:
        if self.key == NO_GROUP:
            return _("No industry code")
        edition, division = split_key(self.key)
        if not self.code:
            return division[:1].upper() + division[1:]
        name = division_name(edition, division, get_language()) or _("Division %s") % division[:2]
        return name if len(division) == 2 else f"{name} ({division})"

    @property
    def code(self) -> str:
        division = split_key(self.key)[1]
        return division if is_code(division) and not self.key.startswith(PICKED) else ""

    @property
    def address(self) -> str:
        """What stands for the group in a URL."""
        return self.key or "none"


class GroupMember(BulkModel):
    """The company has a filing in the group, at some period. It last changed at `version`."""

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


class GroupFit(TenantModel):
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

    @cached_property
    def fitted(self) -> Fitted:
        return from_plain(self.parameters, Fitted)

    @property
    def fit(self) -> PeerFit:
        return self.fitted.parameters.peers or PeerFit()

    def block_summary(self, block: str) -> BlockSummary | None:
        stored = self.summary["blocks"].get(block)
        return BlockSummary(**stored) if stored else None

    def quartiles(self, indicator: str) -> list[float]:
        """Stored as text, since JSON has no infinity."""
        return [float(text) for text in self.summary["quartiles"].get(indicator, [])]


class GroupTable(TenantModel):
    """For each of `keys` in turn, a little-endian float64 for each company of a ranking's part."""

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="+", db_index=False)
    period = models.CharField(max_length=6)
    part = models.PositiveIntegerField(default=0)
    keys = DocumentField()
    packed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "period", "part"], name="one_part")]


class PeerSheet(BulkModel):
    """The `PeerResults` of a ranking's companies, whose ids follow those of the sheet before."""

    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="+", **UNCHECKED)
    period = models.CharField(max_length=6)
    last_company = models.BigIntegerField()
    words = DocumentField()
    packed = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["group", "period", "last_company"], name="one_sheet")
        ]


def _code() -> "models.CharField[str, str]":
    return models.CharField(max_length=40, blank=True)


class Rating(PeerResults, BulkModel):
    """A company's own results, which lists sort and filter on. `with_peer_results` adds the rest.

    The explanation is recomputed from the filings on demand.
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

    crisis_assessed = models.PositiveSmallIntegerField()
    crisis_passed = models.PositiveSmallIntegerField()
    crisis_length = models.FloatField(null=True)
    crisis_status = models.CharField(max_length=10)
    crisis_reason = _code()
    failed_checks = models.TextField(blank=True)
    unknown_checks = models.TextField(blank=True)
    episode_start = models.CharField(max_length=6, blank=True)

    wc_strategy = _code()

    dynamics_similarity = models.FloatField(null=True)
    dynamics_bottleneck = _code()
    dynamics_reason = _code()

    saifulin_kadykov = models.FloatField(null=True)
    saifulin_kadykov_zone = _code()
    saifulin_kadykov_reason = _code()
    altman_z1 = models.FloatField(null=True)
    altman_z1_zone = _code()
    altman_z1_reason = _code()
    altman_z2 = models.FloatField(null=True)
    altman_z2_zone = _code()
    altman_z2_reason = _code()
    springate = models.FloatField(null=True)
    springate_zone = _code()
    springate_reason = _code()
    irkutsk = models.FloatField(null=True)
    irkutsk_zone = _code()
    irkutsk_reason = _code()
    beaver = models.FloatField(null=True)
    beaver_zone = _code()
    beaver_reason = _code()

    risk_score = models.FloatField(null=True)
    risk_grade = models.PositiveSmallIntegerField(null=True)
    risk_missing = models.TextField(blank=True)
    risk_reason = _code()
    # Those of the last filing that had a score.
    known_risk_score = models.FloatField(null=True)
    known_risk_grade = models.PositiveSmallIntegerField(null=True)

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
