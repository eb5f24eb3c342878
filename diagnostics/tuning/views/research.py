from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from companies.common.tables.downloads import export_table, wants_export
from companies.common.ui import formats
from companies.organisations.access import TenantRequest, requires
from companies.organisations.models import Role
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.crisis.calibration import MIN_OBSERVATIONS, Calibration
from diagnostics.methods.settings.documents import from_plain
from diagnostics.methods.value_added.design import VALUE_RATIOS, Design
from diagnostics.ratings.wording import title_of
from diagnostics.tuning.exports.research import studies_table, study_tables
from diagnostics.tuning.forms.research import CalibrationForm, DesignForm, StudyForm
from diagnostics.tuning.models import Study
from diagnostics.tuning.studies import start_study
from diagnostics.tuning.views.proposing import form_page, posted

_SHADE_STEPS = 5


@requires(Role.ANALYST)
def studies(request: TenantRequest) -> HttpResponse:
    form = StudyForm(posted(request))
    if form.is_valid():
        study = start_study(author=request.user.email, **form.cleaned_data)
        return redirect("study", request.organisation.slug, study.pk)
    earlier = Study.objects.select_related("group", "job").defer("result")
    if wants_export(request):
        return export_table(request, {"studies": lambda: studies_table(earlier)})
    return render(request, "tuning/studies.html", {"form": form, "studies": earlier[:20]})


@requires(Role.ANALYST)
def study(request: TenantRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Study.objects.select_related("group", "job"), pk=pk)
    if found.result is None:
        return render(request, "tuning/study.html", {"study": found})
    if wants_export(request):
        return export_table(request, study_tables(found))
    if found.kind == Study.Kind.DESIGN:
        design_form = DesignForm(
            page_methodology(), from_plain(found.result, Design), posted(request)
        )
        return form_page(request, design_form, "design", study=found, ratios=VALUE_RATIOS)
    calibration = from_plain(found.result, Calibration)
    form = CalibrationForm(page_methodology(), calibration, posted(request))
    context = {"study": found, "heat_map": _heat_map(calibration), "needed": MIN_OBSERVATIONS}
    return form_page(request, form, "calibration", **context)


def _heat_map(calibration: Calibration) -> list[tuple[str, list[dict[str, object]]]]:
    titles = [title_of(candidate.check.indicator) for candidate in calibration.candidates]

    def cell(first: str, second: str, r: float | None) -> dict[str, object]:
        if r is None or first == second:
            return {"title": _("too few filings know both") if r is None else first}
        return {
            "title": f"{first} × {second}: {formats.number(r, 2)}",
            "text": formats.number(r, 2),
            "is_linked": abs(r) >= calibration.link_correlation,
            "shade": f"{'plus' if r > 0 else 'minus'}-{min(int(abs(r) * _SHADE_STEPS), 4)}",
        }

    return [
        (title, [cell(title, other, r) for other, r in zip(titles, row, strict=True)])
        for title, row in zip(titles, calibration.correlations, strict=True)
    ]
