from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language

from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.lines import ITEMS
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.dynamics.growth_order import GrowthOrder
from diagnostics.ratings.order_graph import draw_order
from diagnostics.tuning.description import SECTIONS, describe
from diagnostics.tuning.forms import sections
from diagnostics.tuning.forms.groups import GroupingForm, PlacementForm
from diagnostics.tuning.forms.indicators import IndicatorForm
from diagnostics.tuning.models import Proposal
from diagnostics.tuning.views.proposing import form_page, posted

FORMS = {
    form.section: form
    for form in (
        sections.CrisisForm,
        sections.PeersForm,
        GroupingForm,
        sections.ValueAddedForm,
        sections.WorkingCapitalForm,
        sections.DynamicsForm,
        sections.ZonesForm,
        sections.ResearchForm,
    )
}


@requires(Role.ANALYST)
def overview(request: TenantRequest) -> HttpResponse:
    methodology = page_methodology()
    described = describe(methodology)
    context = {
        "methodology": methodology,
        "sections": [(key, SECTIONS[key], described[key]) for key in FORMS],
        "risk_rows": described["risk"],
        "proposals": Proposal.objects.filter(base=methodology.version).defer("document", "result"),
    }
    return render(request, "tuning/overview.html", context)


@requires(Role.ANALYST)
def edit_section(request: TenantRequest, section: str) -> HttpResponse:
    if section not in FORMS:
        raise Http404
    methodology = page_methodology()
    form = FORMS[section](methodology, posted(request))
    graph = draw_order(GrowthOrder(methodology.dynamics.chains)) if section == "dynamics" else None
    return form_page(request, form, "section", title=SECTIONS[section], graph=graph)


@requires(Role.ANALYST)
def edit_indicator(request: TenantRequest, key: str | None = None) -> HttpResponse:
    methodology = page_methodology()
    own = next((each for each in methodology.indicators if each.key == key), None)
    if key and own is None:
        raise Http404
    items = [(item, line.title(get_language())) for item, line in ITEMS.items()]
    form = IndicatorForm(methodology, own, posted(request))
    return form_page(request, form, "indicator", items=items)


@requires(Role.ANALYST)
def place_company(request: TenantRequest, pk: int) -> HttpResponse:
    company = get_object_or_404(Company, pk=pk)
    form = PlacementForm(page_methodology(), company, posted(request))
    return form_page(request, form, "placement", company=company)
