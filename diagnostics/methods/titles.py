"""What the results are called, untranslated: the pages and the command line share these."""

from companies.statements.notices import gettext_noop as _

STATUSES = {
    "crisis": _("Crisis"),
    "pre_crisis": _("Pre-crisis"),
    "normal": _("Normal"),
    "unknown": _("Too little data"),
}
ALERT_KINDS = {
    "crisis": _("Crisis"),
    "pre_crisis": _("Pre-crisis"),
    "negative_equity": _("Negative equity"),
    "risk_rise": _("Risk has risen"),
    "rule": _("Own rule"),
    "overdue": _("Filing overdue"),
    "recovered": _("Recovered"),
}
CHECK_OUTCOMES = {"passed": _("passes"), "failed": _("fails"), "unknown": _("not checked")}
BLOCKS = {
    "overall": _("Overall"),
    "solvency": _("Solvency"),
    "activity": _("Activity"),
    "efficiency": _("Efficiency"),
}
RISK_CLASSES = {1: _("Minimal"), 2: _("Slight"), 3: _("Moderate"), 4: _("High"), 5: _("Very high")}
RISK_GRADES = {1: _("Low"), 2: _("Modest"), 3: _("Elevated"), 4: _("High"), 5: _("Very high")}
LEVELS = {
    1: _("far below average"),
    2: _("well below average"),
    3: _("a little below average"),
    4: _("a little above average"),
    5: _("well above average"),
    6: _("far above average"),
}
VERDICTS = {
    "unacceptable": _("unacceptable"),
    "unsatisfactory": _("unsatisfactory"),
    "satisfactory": _("satisfactory"),
    "good": _("good"),
    "excellent": _("excellent"),
    "top": _("top"),
}
VOLUMES = {
    "aggressive": _("aggressive volume"),
    "moderate": _("moderate volume"),
    "conservative": _("conservative volume"),
}
FINANCINGS = {
    "conservative": _("conservative financing"),
    "moderate": _("moderate financing"),
    "aggressive": _("aggressive financing"),
    "shortage": _("shortage of own funds"),
}
ZONES = {"bad": _("Risk zone"), "grey": _("Grey zone"), "good": _("Safe zone")}
