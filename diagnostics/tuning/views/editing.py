from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language

from companies.filings.models import Company
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from companies.statements.lines import ITEMS
from diagnostics.methodology.current import page_methodology
from diagnostics.sections import registry
from diagnostics.sections.rules_form import SectionForm
from diagnostics.tuning.description import SECTIONS, describe
from diagnostics.tuning.forms.groups import GroupingForm, PlacementForm
from diagnostics.tuning.forms.indicators import IndicatorForm
from diagnostics.tuning.forms.research import ResearchForm
from diagnostics.tuning.models import Proposal
from diagnostics.tuning.views.proposing import form_page, posted

_FORMS: list[type[SectionForm]] = [
    *(s.rules_form for s in registry.SECTIONS if s.rules_form),
    GroupingForm,
    ResearchForm,
]
FORMS = {key: form for key in SECTIONS for form in _FORMS if form.section == key}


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
    return form_page(request, form, "section", title=SECTIONS[section])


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
