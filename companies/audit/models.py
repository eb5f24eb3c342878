from typing import Any, ClassVar, NoReturn

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from companies.common.db.fields import DocumentField
from companies.organisations.scope import TenantManager, TenantModel, TenantQuerySet

# Among an entry's `subjects`, it marks a download.
EXPORT = "export"


class FinalEntryError(Exception):
    def __init__(self) -> None:
        super().__init__("An entry of the audit log cannot be changed or deleted.")


class ActorKind(models.TextChoices):
    MEMBER = "member", _("Member")
    KEY = "key", _("API key")
    COMMAND = "command", _("Command line")
    LINK = "link", _("A personal link")


class _AppendOnlyQuerySet(TenantQuerySet):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FinalEntryError

    # The last could overwrite rows, through `update_conflicts`.
    update = delete = bulk_create = _refuse


class _AppendOnlyManager(TenantManager):
    _queryset_class = _AppendOnlyQuerySet


class AuditEntry(TenantModel):
    """A log entry: all that one request or command changed, or the file that it downloaded.

    `changes` is a list of `Change`s. `unlisted` counts the rows that were too many for it.
    """

    # Known only to the request that opened the entry, which adds to it until it ends.
    act = models.UUIDField(unique=True)
    at = models.DateTimeField(default=timezone.now)
    actor_kind = models.CharField(max_length=10, choices=ActorKind)
    actor = models.TextField(blank=True)
    request = models.TextField()
    file_name = models.TextField(blank=True)
    changes = DocumentField(default=list)
    unlisted = models.PositiveIntegerField(default=0)
    # For filters: the kinds of thing that it concerns, between spaces, and their folded names.
    subjects = models.TextField(blank=True)
    search_text = models.TextField(blank=True)

    objects: ClassVar[_AppendOnlyManager] = _AppendOnlyManager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["organisation", "-id"])]

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk:
            raise FinalEntryError
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FinalEntryError

    @property
    def is_export(self) -> bool:
        return EXPORT in self.subjects.split()
