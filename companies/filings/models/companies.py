import re
from typing import Any

from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from companies.common.ui.formats import folded, short_name
from companies.organisations.scope import BulkModel, TenantModel
from companies.statements import industries
from companies.statements.identifiers import MAX_IDENTIFIER_LENGTH, MAX_NAME_LENGTH

MAX_LABEL = 100
_WORD, _QUOTED = re.compile(r"\w+"), re.compile(r'["«](.+)')


class Edition(models.IntegerChoices):
    SECOND = industries.SECOND_EDITION, _("OKVED 2 (from 2016)")
    FIRST = industries.FIRST_EDITION, _("OKVED 1 (up to 2015)")


class Cadence(models.TextChoices):
    AS_BEFORE = "", _("As it has filed so far")
    QUARTERLY = "quarterly", _("Every quarter")
    YEARLY = "yearly", _("Once a year")
    NEVER = "never", _("No filings are expected")


def _words(text: str) -> list[str]:
    return _WORD.findall(folded(text))


def search_text(identifier: str, name: str) -> str:
    """Return a company's search words. They start with its bare name, so they also sort it."""
    quoted, short = _QUOTED.search(name), short_name(name)
    spelt_out = "" if short == name else name
    words = _words(f"{quoted[1] if quoted else ''} {short} {spelt_out} {identifier}")
    return " ".join(dict.fromkeys(words))


def matching(query: str, prefix: str = "") -> models.Q:
    """Return a filter for companies whose name or identifier has every word, in any case."""
    words = _words(query)[:10]
    if query.strip() and not words:
        return models.Q(**{f"{prefix}name__contains": query.strip().replace("\0", "")})
    return models.Q(*((f"{prefix}search_text__contains", word) for word in words))


class Company(BulkModel):
    """A monitored company or a peer.

    Add one only under the organisation's lock, which stands in for a foreign key.
    """

    confined_by = "pk"

    identifier = models.CharField(_("INN or other identifier"), max_length=MAX_IDENTIFIER_LENGTH)
    name = models.CharField(_("name"), max_length=MAX_NAME_LENGTH, blank=True)
    # A name that a person typed is not replaced by one from a file.
    name_is_typed = models.BooleanField(default=False)
    # One that no person added or edited leaves the lists when its imports are undone.
    is_typed = models.BooleanField(default=False)
    is_listed = models.BooleanField(default=True)
    search_text = models.TextField(editable=False)
    monitored = models.BooleanField(default=True)
    assigned_industry = models.CharField(
        _("industry code"), max_length=industries.MAX_INDUSTRY_LENGTH, blank=True
    )
    assigned_edition = models.PositiveSmallIntegerField(default=industries.NO_EDITION)
    assigned_region = models.CharField(
        _("region"), max_length=MAX_LABEL, blank=True, db_default="", default=""
    )
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+", db_index=False)
    division = models.CharField(
        _("division"), max_length=MAX_LABEL, blank=True, db_default="", default=""
    )
    cadence = models.CharField(
        _("must file"), max_length=10, choices=Cadence, blank=True, db_default="", default=""
    )
    added_at = models.DateTimeField(db_default=Now())

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "identifier"], name="one_company")
        ]
        indexes = [
            models.Index(
                fields=["organisation", "parent"],
                condition=models.Q(parent__isnull=False),
                name="subsidiaries",
            ),
            models.Index(
                fields=["organisation", "division"],
                condition=~models.Q(division=""),
                name="divisions",
            ),
        ]

    def __str__(self) -> str:
        return short_name(self.name) or self.identifier

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.search_text = search_text(self.identifier, self.name)
        super().save(*args, **kwargs)


class Tag(TenantModel):
    confined_by = "company"

    company = models.ForeignKey(Company, models.CASCADE, related_name="tags", db_index=False)
    name = models.CharField(max_length=MAX_LABEL)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["company", "name"], name="one_tag")]

    def __str__(self) -> str:
        return self.name
