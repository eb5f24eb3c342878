"""The structure of a group: parent companies, divisions and tags."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from companies.filings.models import Company, Tag
from companies.filings.models.companies import MAX_LABEL
from companies.statements.identifiers import clean_identifier


def _children() -> dict[int, list[int]]:
    children = defaultdict(list)
    for pk, parent in Company.objects.filter(parent__isnull=False).values_list("pk", "parent"):
        children[parent].append(pk)
    return children


def _descend(roots: Iterable[int], children: dict[int, list[int]]) -> set[int]:
    family = generation = set(roots)
    while generation := {c for pk in generation for c in children.get(pk, ())} - family:
        family = family | generation
    return family


def with_subsidiaries(company_ids: Iterable[int]) -> set[int]:
    """Return the ids of the companies and of all that they own, however indirectly."""
    return _descend(company_ids, _children())


def families() -> dict[Company, set[int]]:
    """Map each parent company to its own id and those of all that it owns."""
    children = _children()
    parents = Company.objects.filter(pk__in=list(children), is_listed=True).order_by("search_text")
    return {parent: _descend([parent.pk], children) for parent in parents}


def find_parent(identifier: str, for_ids: Collection[int]) -> Company | None:
    if not identifier.strip():
        return None
    parent = Company.objects.filter(identifier=clean_identifier(identifier), is_listed=True).first()
    if parent is None:
        raise ValidationError(_("No company has this identifier. Add the parent company first."))
    if parent.pk in with_subsidiaries(for_ids):
        raise ValidationError(_("A company cannot be owned by itself, or by its own subsidiary."))
    return parent


def tidy_tags(names: Iterable[str]) -> list[str]:
    """Normalise and validate tags. They are lower-cased, so that spelling never splits one."""
    tags = sorted({" ".join(name.lower().split()) for name in names} - {""})
    if any(len(tag) > MAX_LABEL for tag in tags):
        raise ValidationError(_("A tag has at most %s characters.") % MAX_LABEL)
    return tags


def add_tags(company_ids: Iterable[int], names: Iterable[str]) -> None:
    tags = tidy_tags(names)
    rows = (Tag(company_id=pk, name=name) for pk in company_ids for name in tags)
    Tag.objects.bulk_create(rows, ignore_conflicts=True)


def set_tags(company: Company, names: Iterable[str]) -> None:
    company.tags.all().delete()
    add_tags([company.pk], names)


@dataclass(frozen=True)
class StructureChoices:
    parents: list[Company]
    divisions: list[str]
    tags: list[str]


def structure_choices() -> StructureChoices:
    listed = Company.objects.filter(is_listed=True)
    parents = listed.filter(pk__in=listed.filter(parent__isnull=False).values("parent"))
    divisions = listed.exclude(division="").order_by("division").values_list("division", flat=True)
    return StructureChoices(
        list(parents.order_by("search_text")),
        list(divisions.distinct()),
        list(Tag.objects.values_list("name", flat=True).distinct()),
    )
