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
REASONS = {
    "no_industry": _("no industry code"),
    "too_few_peers": _("too few companies to compare"),
    "too_few_indicators": _("too few indicators are known"),
    "identical_peers": _("no indicator tells the companies apart"),
    "benchmark": _("rated against a benchmark"),
    "off_scale": _("an indicator is off the scale"),
    "zero_norms": _("every norm is zero"),
    "no_spread": _("the group's ratings do not differ"),
    "too_few_items": _("the balance sheet lacks the totals that are needed"),
    "unbalanced": _("the assets in the balance sheet do not add up"),
    "no_rating": _("there is no value-added rating to improve"),
    "too_few_filings": _("there are too few filings to fit a surface"),
    "weak_fit": _("the rating follows working capital too loosely"),
    "mostly_current_assets": _("nearly all the assets are current, and the formula breaks down"),
    "outside_fitted_range": _("the company lies outside the range that was fitted"),
    "no_year_ago_filing": _("there is no filing for a year earlier"),
    "missing_items": _("a line that it needs was not filed"),
    "no_equity_ratio": _("equity or total assets are unknown"),
    "too_few_factors": _("too few of its factors are known"),
    "undefined_ratio": _("a denominator is negative or zero"),
}
