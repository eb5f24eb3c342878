from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.backtests.exports import report_tables, runs_table
from diagnostics.backtests.findings import Findings, RefitFindings
from diagnostics.backtests.forms import BacktestForm
from diagnostics.backtests.models import listed_runs, runs
from diagnostics.backtests.refitting import refitted
from diagnostics.backtests.running import start_backtest
from diagnostics.methodology.current import methodology_behind, page_methodology
from diagnostics.methods.risk.training import MIN_EVENTS
from diagnostics.tuning.views.proposing import propose_or_return


def _list_page(request: TenantRequest, form: BacktestForm) -> HttpResponse:
    if wants_export(request):
        return export_table(request, {"runs": lambda: runs_table(listed_runs())})
    context = {"form": form, "page": paginate(request, listed_runs(), 20), "needed": MIN_EVENTS}
    return page_or_fragment(request, "backtests/list/page.html", context)


@requires(Role.VIEWER)
def backtests(request: TenantRequest) -> HttpResponse:
    return _list_page(request, BacktestForm())


@requires(Role.ANALYST)
def start(request: TenantRequest) -> HttpResponse:
    form = BacktestForm(request.POST, request.FILES) if request.method == "POST" else BacktestForm()
    if not form.is_valid():
        return _list_page(request, form)
    run = start_backtest(request.user.email, **form.cleaned_data)
    return redirect("backtest", request.organisation.slug, run.pk)


@requires(Role.VIEWER)
def backtest(request: TenantRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(runs(), pk=pk)
    if run.report is None or run.methodology_version is None:
        return render(request, "backtests/run.html", {"run": run})
    findings = Findings(run.report, methodology_behind(run.methodology_version).risk)
    refit = RefitFindings(run.refit, page_methodology().risk) if run.refit else None
    if wants_export(request):
        return export_table(request, report_tables(run, findings, refit))
    context = {"run": run, "findings": findings, "refit": refit}
    return render(request, "backtests/report.html", context)


@requires(Role.ANALYST)
@require_POST
def propose_refit(request: TenantRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(runs(), pk=pk)
    return propose_or_return(request, lambda: refitted(run), "backtests")
