from collections.abc import Callable
from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import formats
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics import labels
from diagnostics.methodology.current import page_methodology
from diagnostics.methodology.models import SavedBenchmark
from diagnostics.methods.indicators.catalogue import build_catalogue
from diagnostics.methods.methodology import ANY_GROUP, BenchmarkUse
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.benchmarks import PRESETS, Benchmark
from diagnostics.methods.settings.documents import load_benchmark, to_document
from diagnostics.ratings.models import GroupFit
from diagnostics.tuning.benchmarks import (
    benchmark_download,
    benchmark_of,
    find_benchmark,
    usual_name,
)
from diagnostics.tuning.description import group_title
from diagnostics.tuning.exports.versions import benchmark_tables
from diagnostics.tuning.forms.research import groups_by_size
from diagnostics.tuning.views.proposing import propose_or_return, uploaded_document
from diagnostics.wording import format_value


@requires(Role.ANALYST)
def benchmarks(request: TenantRequest) -> HttpResponse:
    if request.method == "POST":
        return _save(request, lambda: load_benchmark(uploaded_document(request)))
    uses = [(group_title(use.group), use) for use in page_methodology().benchmarks]
    context = {"saved": SavedBenchmark.objects.all(), "presets": PRESETS, "uses": uses}
    return render(request, "tuning/benchmarks.html", context)


@requires(Role.ANALYST)
@require_POST
def save_group(request: TenantRequest, pk: int, period: str) -> HttpResponse:
    fit = get_object_or_404(GroupFit, group=pk, period=period)
    return _save(request, lambda: benchmark_of(fit, usual_name(fit)))


def _save(request: TenantRequest, make: Callable[[], Benchmark]) -> HttpResponse:
    try:
        saved = SavedBenchmark.objects.create(
            document=to_document(make()), author=request.user.email
        )
    except MistakeError as mistake:
        messages.error(request, mistake.message(_))
        return redirect("benchmarks", request.organisation.slug)
    messages.success(request, _("The benchmark is saved."))
    return redirect("benchmark", request.organisation.slug, saved.pk)


@requires(Role.ANALYST)
def benchmark(request: TenantRequest, reference: str) -> HttpResponse:
    found = find_benchmark(reference)
    if wants_export(request):
        return export_table(request, benchmark_tables(found))
    groups = {ANY_GROUP: group_title(ANY_GROUP)} | {
        g.key: f"{g.code} {g}" for g in groups_by_size()
    }
    if "delete" in request.POST and reference.isdecimal():
        SavedBenchmark.objects.filter(pk=int(reference)).delete()
        messages.success(request, _("The benchmark is deleted. Methodologies keep their copies."))
        return redirect("benchmarks", request.organisation.slug)
    if request.POST.get("group") in groups:
        return _use(request, request.POST["group"], found)
    context = {"reference": reference, "benchmark": found, "groups": groups} | _tables(found)
    return render(request, "tuning/benchmark.html", context)


@requires(Role.ANALYST)
@require_POST
def stop_using(request: TenantRequest) -> HttpResponse:
    return _use(request, request.POST.get("group"), None)


def _use(request: TenantRequest, group: str | None, used: Benchmark | None) -> HttpResponse:
    present = page_methodology()
    uses = [use for use in present.benchmarks if use.group != group]
    uses += [BenchmarkUse(group or "", used)] if used else []
    return propose_or_return(
        request, lambda: replace(present, benchmarks=tuple(uses)), "benchmarks"
    )


@requires(Role.ANALYST)
def export_benchmark(request: TenantRequest, reference: str) -> HttpResponse:
    return benchmark_download(reference)


def _tables(found: Benchmark) -> dict[str, object]:
    catalogue, fit, norms = (
        build_catalogue(found.indicators),
        found.parameters.peers,
        found.parameters.norms,
    )

    def spelled(key: str, values: dict[str, float]) -> str:
        return format_value(catalogue[key], values[key]) if key in values else ""

    blocks = [
        (
            name,
            labels.BLOCKS[name],
            block.intercept,
            [
                (
                    _(catalogue[key].title),
                    formats.significant(block.coefficients[n]) if block.coefficients else "",
                    spelled(key, fit.medians),
                    spelled(key, fit.caps),
                )
                for n, key in enumerate(block.indicators)
            ],
        )
        for name, block in (fit.blocks.items() if fit else ())
        if fit
    ]
    values = norms.values if norms else {}
    return {
        "blocks": blocks,
        "norms": [(_(catalogue[k].title), spelled(k, values)) for k in values],
    }
