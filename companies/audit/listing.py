from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field

from companies.audit.models import EXPORT, ActorKind
from companies.audit.subjects import registry
from companies.common.ui.formats import folded

_MOST_WORDS = 10


def subject_choices() -> list[tuple[str, Any]]:
    subjects = sorted(registry().by_key.values(), key=lambda subject: str(subject.title))
    return [(EXPORT, _("Exports and downloads")), *((s.key, s.title) for s in subjects)]


@extend_schema_field(str)
class SubjectFilter(django_filters.ChoiceFilter):
    def filter(self, entries: QuerySet, subject: str) -> QuerySet:
        return entries.filter(subjects__contains=f" {subject} ") if subject else entries


class EntryFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(method="named", label=_("A name, or a file's name"))
    subject = SubjectFilter(choices=subject_choices, label=_("What"))
    actor = django_filters.CharFilter(label=_("Who"))
    actor_kind = django_filters.ChoiceFilter(choices=ActorKind.choices, label=_("Through"))
    since = django_filters.DateFilter("at", "date__gte", label=_("From this date"))
    until = django_filters.DateFilter("at", "date__lte", label=_("Up to this date"))

    def named(self, entries: QuerySet, name: str, query: str) -> QuerySet:
        for word in folded(query).split()[:_MOST_WORDS]:
            entries = entries.filter(search_text__contains=word)
        return entries
