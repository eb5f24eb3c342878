"""What the results of the methods are called on the pages."""

from django.utils.translation import gettext_lazy as _

from diagnostics.methods.crisis import AlertKind, Status
from diagnostics.methods.peer_fit import OVERALL, Unrated

STATUSES = {
    Status.CRISIS.value: _("Crisis"),
    Status.PRE_CRISIS.value: _("Pre-crisis"),
    Status.NORMAL.value: _("Normal"),
    Status.UNKNOWN.value: _("Too little data"),
}
ALERT_KINDS = {
    AlertKind.CRISIS.value: _("Crisis"),
    AlertKind.PRE_CRISIS.value: _("Pre-crisis"),
    AlertKind.RECOVERED.value: _("Recovered"),
}
CHECK_OUTCOMES = {"passed": _("passes"), "failed": _("fails"), "unknown": _("not checked")}
BLOCKS = {
    OVERALL: _("Overall"),
    "solvency": _("Solvency"),
    "activity": _("Activity"),
    "efficiency": _("Efficiency"),
}
RISK_CLASSES = {1: _("Minimal"), 2: _("Slight"), 3: _("Moderate"), 4: _("High"), 5: _("Very high")}
UNRATED = {
    Unrated.NO_INDUSTRY.value: _("no industry code"),
    Unrated.TOO_FEW_PEERS.value: _("too few companies to compare"),
    Unrated.TOO_FEW_INDICATORS.value: _("too few indicators are known"),
    Unrated.IDENTICAL_PEERS.value: _("no indicator tells the companies apart"),
}
