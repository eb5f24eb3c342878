import uuid
import zlib
from functools import cached_property
from typing import Any

from django.db import models

from companies.common.db.fields import DocumentField
from companies.filings.models import Company
from companies.organisations.scope import TenantModel, unconfined
from diagnostics.methods.programmes.terms import Terms
from diagnostics.methods.settings.documents import from_plain

MAX_REASON = 2000


class Programme(TenantModel):
    """A support programme.

    `applications`, if there is a list, has each applicant's request in roubles, or None.
    """

    document = DocumentField()
    applications = DocumentField(null=True)
    list_name = models.CharField(max_length=255, blank=True)
    author = models.CharField(max_length=254)
    created_at = models.DateTimeField(auto_now_add=True)
    # Replaced whenever the rules, the overrides or the companies change.
    revision = models.UUIDField(default=uuid.uuid4)

    frozen_at = models.DateTimeField(null=True)
    frozen_by = models.CharField(max_length=254, blank=True)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.terms.name

    @cached_property
    def terms(self) -> Terms:
        return from_plain(self.document, Terms)

    @property
    def is_frozen(self) -> bool:
        return self.frozen_at is not None


class StoredOverride(TenantModel):
    programme = models.ForeignKey(Programme, models.CASCADE, related_name="overrides")
    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    selected = models.BooleanField()
    reason = models.CharField(max_length=MAX_REASON)
    author = models.CharField(max_length=254)
    made_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["programme", "company"], name="one_override")
        ]


class FrozenRecord(TenantModel):
    """A frozen programme's compressed record, written once.

    The programme is shown from this alone.
    """

    programme = models.OneToOneField(Programme, models.CASCADE, related_name="+")
    compressed = models.BinaryField()

    @property
    def content(self) -> bytes:
        """Decompress the record, or return b"" if it is damaged, so that no digest matches."""
        try:
            return zlib.decompress(self.compressed)
        except zlib.error:
            return b""


class Entry(TenantModel):
    """A candidate of a frozen programme. It lets a confined member see that company's result."""

    confined_by = "company"

    programme = models.ForeignKey(Programme, models.CASCADE, related_name="+")
    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    outcome = models.CharField(max_length=30)


def programmes() -> models.QuerySet[Programme]:
    return Programme.objects.defer("applications")


def frozen_programmes() -> models.QuerySet[Programme]:
    return programmes().exclude(frozen_at=None)


def outdate_results(**signal: Any) -> None:
    with unconfined():
        Programme.objects.update(revision=uuid.uuid4())
