from django.http import HttpResponse

from companies.filings.models import FilingPeriod
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from config.ui.paging import paginate
from config.ui.rendering import page_or_fragment
from diagnostics.alerts.listing import AlertFilter
from diagnostics.alerts.models import Alert
from diagnostics.labels import ALERT_KINDS


@requires(Role.VIEWER)
def alerts(request: TenantRequest) -> HttpResponse:
    context = {
        "page": paginate(request, AlertFilter(request.GET, Alert.objects.all()).qs),
        "kinds": ALERT_KINDS,
        "periods": FilingPeriod.objects.order_by("-code").values_list("code", flat=True),
    }
    return page_or_fragment(request, "alerts/page.html", context)
