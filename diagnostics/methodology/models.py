from functools import cached_property

from django.db import models
from django.utils import timezone

from companies.common.db.fields import DocumentField
from companies.organisations.scope import NOTHING, TenantModel
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.benchmarks import Benchmark
from diagnostics.methods.settings.documents import from_plain


class MethodologyVersion(TenantModel):
    """An immutable version of a methodology.

    Until its first change an organisation has no row, and uses the default.
    """

    confined_by = NOTHING

    number = models.PositiveIntegerField()
    document = DocumentField()
    author = models.CharField(max_length=254, blank=True)
    note = models.CharField(max_length=300, blank=True)
    restores = models.PositiveIntegerField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "number"], name="one_version")
        ]

    @cached_property
    def methodology(self) -> Methodology:
        return from_plain(self.document["methodology"], Methodology)


class SavedBenchmark(TenantModel):
    document = DocumentField()
    author = models.CharField(max_length=254)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    @cached_property
    def benchmark(self) -> Benchmark:
        return from_plain(self.document["benchmark"], Benchmark)
