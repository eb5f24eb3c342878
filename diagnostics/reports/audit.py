from django.conf import settings
from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, Value, audited, choice
from companies.common.ui import formats
from diagnostics.reports.kinds import KINDS
from diagnostics.reports.models import Report

_REPORT = {
    "kind": choice(_("Kind"), ((key, kind.title) for key, kind in KINDS.items())),
    "period": Value(_("Period"), lambda code: code and formats.period(code)),
    "language": choice(_("Language"), settings.LANGUAGES),
}

audited(Report, Subject("report", _("Report"), lambda r: r.subject or f"#{r.pk}", _REPORT))
