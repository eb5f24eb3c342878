"""Tells readers when the results on a page are not the latest."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.filings.apps import IMPORT_JOB
from companies.jobs.models import UNFINISHED, Job
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.ratings.apps import RATING_JOB
from diagnostics.ratings.computing.scheduling import queue_stale_groups, stale_groups


def results_state() -> str:
    if Job.objects.filter(status__in=UNFINISHED, kind__in=(IMPORT_JOB, RATING_JOB)).exists():
        return "working"
    return "failed" if stale_groups().exists() else "fresh"


@requires(Role.VIEWER, confined_too=True)
def freshness(request: TenantRequest) -> HttpResponse:
    return render(request, "ratings/freshness.html", {"state": results_state(), "was_stale": True})


@requires(Role.ANALYST)
@require_POST
def retry(request: TenantRequest) -> HttpResponse:
    queue_stale_groups()
    messages.success(request, _("The ratings are queued again."))
    return redirect(request.organisation)
