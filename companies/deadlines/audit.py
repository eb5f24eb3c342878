from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, Value, audited
from companies.common.ui import formats
from companies.deadlines.models import Schedule

_SCHEDULE = {
    "first_period": Value(_("First period"), lambda code: code and formats.period(code)),
    "interim_days": Value(_("Days after a quarter ends")),
    "annual_days": Value(_("Days after the year ends")),
    "remind_days": Value(_("Days between the reminder and the due date")),
}

audited(
    Schedule, Subject("schedule", _("Filing schedule"), lambda s: s.organisation.name, _SCHEDULE)
)
