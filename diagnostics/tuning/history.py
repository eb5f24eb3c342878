"""The versions that a methodology has been through."""

from django.db.models import QuerySet
from django.http import Http404, HttpResponse

from companies.common.ui.rendering import download
from companies.organisations.scope import active_organisation
from diagnostics.methodology.current import methodology_behind, page_methodology
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.settings.documents import dump
from diagnostics.tuning.description import Change, changes


def all_versions() -> QuerySet[MethodologyVersion] | list[MethodologyVersion]:
    default = MethodologyVersion(number=1, created_at=active_organisation().created_at)
    return MethodologyVersion.objects.all() or [default]


def find_version(number: int) -> Methodology:
    if not 1 <= number <= page_methodology().version:
        raise Http404
    return methodology_behind(number)


def changes_in(version: MethodologyVersion) -> list[Change]:
    is_first = version.number == 1
    return [] if is_first else changes(find_version(version.number - 1), version.methodology)


def version_download(number: int) -> HttpResponse:
    name = f"{active_organisation().slug}-methodology-{number}.json"
    return download(dump(find_version(number)), name, "application/json")
