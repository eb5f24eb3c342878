"""Shows and edits the rules of working capital."""

from diagnostics.sections.rules_form import (
    SectionForm,
)


class WorkingCapitalForm(SectionForm):
    section = "working_capital"
