"""Finds a benchmark, or makes one from a group's stored fit."""

from dataclasses import replace

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404

from companies.common.ui.forms import whole_numbers
from companies.common.ui.rendering import download
from companies.statements.notices import gettext_noop as _
from diagnostics.methodology.current import methodology_behind
from diagnostics.methodology.models import SavedBenchmark
from diagnostics.methods.indicators.built_in import Reference
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.benchmarks import PRESETS, Benchmark
from diagnostics.methods.settings.documents import dump
from diagnostics.methods.settings.validation import MAX_TITLE, validate_benchmark
from diagnostics.ratings.models import GroupFit


def find_benchmark(reference: str) -> Benchmark:
    """Return a preset by its key, or a saved benchmark by its id, or raise 404."""
    if whole_numbers([reference]):
        return get_object_or_404(SavedBenchmark, pk=int(reference)).benchmark
    if reference not in PRESETS:
        raise Http404
    return PRESETS[reference]


def benchmark_download(reference: str) -> HttpResponse:
    content = dump(find_benchmark(reference))
    return download(content, f"benchmark-{reference}.json", "application/json")


def usual_name(fit: GroupFit) -> str:
    return f"{str(fit.group)[: MAX_TITLE - 10]}, {fit.period}"


def benchmark_of(stored: GroupFit, name: str) -> Benchmark:
    """Make a benchmark of a fit's caps, medians, coefficients and norms, with no company's name."""
    if stored.fitted.lent_peers or stored.fitted.lent_norms:
        raise MistakeError(_("This group has no fit of its own to save."))
    peers = None if stored.fit.reason else replace(stored.fit, dropped=[])
    parameters = replace(stored.fitted.parameters, peers=peers)
    used = {
        *(peers.required if peers else ()),
        *(parameters.norms.values if parameters.norms else ()),
    }
    own = _definitions(used, methodology_behind(stored.methodology_version))
    benchmark = Benchmark(name, parameters, indicators=own)
    validate_benchmark(benchmark)
    return benchmark


def _definitions(keys: set[str], methodology: Methodology) -> tuple[OwnIndicator, ...]:
    parts = (part for key in keys for part in methodology.catalogue[key].formula.walk())
    needed = keys | {part.indicator.key for part in parts if isinstance(part, Reference)}
    return tuple(each for each in methodology.own_indicators if each.key in needed)
