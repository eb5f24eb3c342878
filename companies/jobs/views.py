from collections.abc import Iterable

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Case, Count, F, Value, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from companies.common.ui.paging import paginate
from companies.common.ui.rendering import back, page_or_fragment
from companies.jobs.kinds import name_subjects
from companies.jobs.models import UNFINISHED, Job, JobStatus
from companies.jobs.queue import retry
from companies.jobs.refusals import explain_refusals, is_refused
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role

_REFUSED = "refused"


@requires(Role.VIEWER)
def jobs(request: TenantRequest) -> HttpResponse:
    *others, failed = JobStatus.choices
    labels = dict([*others, (_REFUSED, _("Refused")), failed])
    shown = Job.objects.annotate(
        outcome=Case(When(is_refused(), then=Value(_REFUSED)), default=F("status"))
    )
    counts = dict(shown.values_list("outcome").annotate(Count("pk")))
    chosen = request.GET.get("status") if request.GET.get("status") in labels else ""
    listed = shown.filter(outcome=chosen) if chosen else Job.objects.all()
    page = paginate(request, listed.order_by("-pk"))
    name_subjects(page)
    explain_refusals(page)
    context = {
        "page": page,
        "chosen": chosen,
        "statuses": [(status, label, counts.get(status, 0)) for status, label in labels.items()],
        "failures": counts.get(JobStatus.FAILED, 0),
        "is_busy": any(status in counts for status in UNFINISHED),
    }
    return page_or_fragment(request, "jobs/page.html", context)


@requires(Role.ANALYST)
@require_POST
def retry_job(request: TenantRequest, pk: int) -> HttpResponse:
    return _retry(request, [get_object_or_404(Job, pk=pk)])


@requires(Role.ANALYST)
@require_POST
def retry_failed(request: TenantRequest) -> HttpResponse:
    return _retry(request, Job.objects.filter(status=JobStatus.FAILED).order_by("pk"))


@transaction.atomic
def _retry(request: TenantRequest, failed: Iterable[Job]) -> HttpResponse:
    queued, obstacles = 0, set()
    for job in failed:
        try:
            retry(job)
            queued += 1
        except ValidationError as error:
            obstacles.add(error.message)
    if queued:
        messages.success(request, _("Jobs queued again: %(count)s.") % {"count": queued})
    for obstacle in obstacles:
        messages.error(request, obstacle)
    return back(request, "jobs")
