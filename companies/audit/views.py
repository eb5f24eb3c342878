from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from companies.audit.exports import log_table
from companies.audit.listing import EntryFilter, subject_choices
from companies.audit.models import AuditEntry
from companies.audit.wording import actor_title, worded, worded_changes
from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui.paging import paginate
from companies.common.ui.rendering import page_or_fragment
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role

CHANGES_IN_THE_LIST = 3


@requires(Role.OWNER)
def log(request: TenantRequest) -> HttpResponse:
    filters = EntryFilter(request.GET, AuditEntry.objects.all())
    entries = filters.qs if filters.is_valid() else AuditEntry.objects.none()
    if wants_export(request):
        return export_table(request, {"log": lambda: log_table(entries)})
    page = paginate(request, entries, 25)
    actors = AuditEntry.objects.exclude(actor="").order_by("actor").values_list("actor", flat=True)
    context = {
        "page": page,
        "rows": [(e, actor_title(e), worded_changes(e, CHANGES_IN_THE_LIST)) for e in page],
        "filters": filters.form,
        "subjects": subject_choices(),
        "actors": actors.distinct(),
    }
    return page_or_fragment(request, "audit/log/page.html", context)


@requires(Role.OWNER)
def entry(request: TenantRequest, pk: int) -> HttpResponse:
    rows = AuditEntry.objects.filter(pk=pk)
    found = get_object_or_404(rows)
    if wants_export(request):
        return export_table(request, {"log": lambda: log_table(rows)})
    page = paginate(request, found.changes)
    context = {
        "entry": found,
        "actor": actor_title(found),
        "page": page,
        "changes": [worded(change) for change in page],
    }
    return page_or_fragment(request, "audit/entry/page.html", context)
