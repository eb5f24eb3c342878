from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from companies.common.db.fields import DocumentField
from companies.jobs.models import Job
from companies.organisations.scope import TenantModel
from diagnostics.methods.impact import Impact
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.documents import from_plain
from diagnostics.ratings.models import PeerGroup


class Computed(TenantModel):
    """Something that a person asked for, and whose `result` a worker fills in."""

    author = models.CharField(max_length=254)
    job = models.OneToOneField(Job, models.RESTRICT, null=True, related_name="+")
    result = DocumentField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True
        ordering = ["-pk"]


class Proposal(Computed):
    """A methodology that is not yet in force, and would follow version `base`."""

    base = models.PositiveIntegerField()
    document = DocumentField()
    restores = models.PositiveIntegerField(null=True)

    @cached_property
    def methodology(self) -> Methodology:
        return from_plain(self.document["methodology"], Methodology)

    @cached_property
    def impact(self) -> Impact | None:
        return from_plain(self.result, Impact) if self.result else None


class Study(Computed):
    """A research procedure, run on one peer group's history."""

    class Kind(models.TextChoices):
        CALIBRATION = "calibration", _("Calibrate the crisis test")
        DESIGN = "design", _("Design a value-added rating")

    kind = models.CharField(max_length=20, choices=Kind)
    group = models.ForeignKey(PeerGroup, models.CASCADE, related_name="+")
