from django.utils.translation import gettext_lazy as _

from companies.audit.subjects import Subject, audited
from companies.safekeeping.models import DataExport

audited(DataExport, Subject("archive", _("An archive of all data"), lambda e: f"#{e.pk}"))
