from django.db import models

from companies.common.db.fields import DocumentField
from companies.filings.models.companies import Company
from companies.filings.models.imports import Import
from companies.organisations.scope import NOTHING, UNCHECKED, BulkModel, TenantModel
from companies.statements.industries import MAX_INDUSTRY_LENGTH


class FilingPeriod(TenantModel):
    confined_by = NOTHING

    code = models.CharField(max_length=6)
    # Replaces the one that the organisation's schedule gives.
    due_date = models.DateField(null=True)
    closed_at = models.DateTimeField(null=True)
    closed_by = models.CharField(max_length=254, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "code"], name="one_period")]

    def __str__(self) -> str:
        return self.code

    @classmethod
    def closed_codes(cls) -> list[str]:
        return sorted(cls.objects.exclude(closed_at=None).values_list("code", flat=True))


class Layout(TenantModel):
    """The line codes and indicator keys, in the order in which filings pack their amounts."""

    confined_by = NOTHING

    keys = DocumentField()


class Filing(BulkModel):
    """One revision of a company's statements for a period. Its amounts never change.

    `amounts` is a little-endian float for each key of the layout: thousands, or NaN for unknown.
    They are float32 if that changes none of them, and otherwise float64.
    `comparative_of` is the period, as a number, of the later filing that gave it, or 0 for an own
    filing. Each of these has its own line of revisions. A lone balance or flow is not `is_rated`.
    """

    confined_by = "company"

    company = models.ForeignKey(Company, models.CASCADE, related_name="filings", **UNCHECKED)
    period = models.ForeignKey(FilingPeriod, models.RESTRICT, related_name="filings", **UNCHECKED)
    comparative_of = models.PositiveIntegerField()
    revision = models.PositiveIntegerField()
    is_current = models.BooleanField()
    is_rated = models.BooleanField()
    # It has only notes or a cash flow statement, so the period's statements are still to come.
    is_bare = models.BooleanField()
    source = models.ForeignKey(Import, models.RESTRICT, related_name="filings", **UNCHECKED)
    file = models.TextField(blank=True)
    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField()
    industry = models.CharField(max_length=MAX_INDUSTRY_LENGTH, blank=True)
    edition = models.PositiveSmallIntegerField()
    correction = models.IntegerField()
    simplified = models.BooleanField()
    derived = models.TextField(blank=True)
    layout = models.ForeignKey(Layout, models.RESTRICT, related_name="+", **UNCHECKED)
    amounts = models.BinaryField()

    class Meta:
        constraints = [
            # With the current one counted as 0, one index also keeps it the only current one.
            models.UniqueConstraint(
                *("company", "period", "comparative_of"),
                models.Case(
                    models.When(is_current=True, then=0),
                    default="revision",
                    output_field=models.IntegerField(),
                ),
                name="one_revision",
            )
        ]
        indexes = [models.Index(fields=["organisation", "source"], name="imported")]


class Repetition(TenantModel):
    """A record that a later import repeated a filing. It takes over if the first is undone."""

    confined_by = "filing__company"

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="+")
    source = models.ForeignKey(Import, models.CASCADE, related_name="+")
    file = models.TextField(blank=True)
    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField()
