"""Export tables of studies, and of what a calibration or a design found."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from companies.common.tables.description import (
    Table,
    Tables,
    joined,
    moment,
    number,
    percent,
    ratio,
    text,
    whole,
)
from diagnostics.methods.crisis.calibration import Calibration
from diagnostics.methods.settings.documents import from_plain
from diagnostics.methods.value_added.design import VALUE_RATIOS, Design
from diagnostics.ratings.templatetags.results import family_title
from diagnostics.ratings.wording import title_of
from diagnostics.tuning.models import Study


def studies_table(studies: Iterable[Study]) -> Table:
    columns = [
        moment(_("Date"), "created_at"),
        text(_("Author"), "author"),
        text(_("Kind"), lambda study: study.get_kind_display()),
        text(_("Industry"), "group"),
        text(_("Status"), lambda study: study.job and study.job.get_status_display()),
    ]
    return Table(_("Earlier studies"), studies, columns)


def study_tables(study: Study) -> Tables:
    about = [study.group.code, study.group]
    if study.kind == Study.Kind.DESIGN:
        design = from_plain(study.result, Design)
        return {
            "variants": lambda: _variants(design, about),
            "relevance": lambda: _relevance(design, about),
        }
    found = from_plain(study.result, Calibration)
    return {
        "candidates": lambda: _candidates(found, about),
        "correlations": lambda: _correlations(found, about),
    }


def _variants(design: Design, about: list[object]) -> Table:
    columns = [
        text(_("Indicators"), lambda variant: joined(*map(title_of, variant.terms))),
        ratio(_("Multiple correlation"), "correlation"),
        whole(_("Filings"), "observations"),
    ]
    return Table(_("Variants, the best first"), design.variants, columns, about)


def _relevance(design: Design, about: list[object]) -> Table:
    rows = [(title_of(row.indicator), row.strength, *row.correlations) for row in design.relevance]
    columns = [
        text(_("Indicator"), 0),
        ratio(_("Mean strength"), 1),
        *(ratio(title_of(key), index) for index, key in enumerate(VALUE_RATIOS, 2)),
        text(_("Reason"), lambda row: _("too few know it") if None in row else ""),
    ]
    return Table(_("Correlation with value added"), rows, columns, about)


def _candidates(calibration: Calibration, about: list[object]) -> Table:
    columns = [
        text(_("Family"), lambda candidate: family_title(candidate.group)),
        text(_("Indicator"), lambda candidate: title_of(candidate.check.indicator)),
        text(_("Chosen"), "chosen"),
        whole(_("Links in its family"), "links_inside"),
        text(_("Passes when"), "check.comparison"),
        number(_("Threshold"), "check.threshold"),
        percent(_("Would fail"), "failing_share"),
        text(
            _("Remark"),
            lambda c: (
                _("not linked to the choice, so it may be added")
                if c.optional and not c.chosen
                else ""
            ),
        ),
    ]
    return Table(_("Chosen indicators and thresholds"), calibration.candidates, columns, about)


def _correlations(calibration: Calibration, about: list[object]) -> Table:
    titles = [title_of(candidate.check.indicator) for candidate in calibration.candidates]
    rows = [(title, *row) for title, row in zip(titles, calibration.correlations, strict=True)]
    columns = [text(_("Indicator"), 0), *(ratio(title, n) for n, title in enumerate(titles, 1))]
    return Table(_("Correlations"), rows, columns, about)
