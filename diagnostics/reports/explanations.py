"""Each method in a few sentences, with the settings that are in force."""

from django.utils.translation import gettext as _

from companies.common.ui import formats
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.risk_wording import describe_evidence
from diagnostics.ratings.wording import format_limit, title_of
from diagnostics.reports.pdf.document import Paragraph, Strong
from diagnostics.reports.phrases import sentences


def explained(method: str, *words: str) -> Paragraph:
    return Paragraph((Strong(f"{method}. "), sentences(*words)))


def crisis_test(methodology: Methodology) -> Paragraph:
    rules, catalogue = methodology.crisis, methodology.catalogue
    checks = (
        f"{title_of(c.indicator).lower()} {c.comparison} "
        + format_limit(catalogue[c.indicator], c.threshold)
        for c in rules.checks
    )
    facts = {
        "checks": "; ".join(checks),
        "share": formats.percent(rules.flagged_share, 0),
        "needed": rules.min_assessed,
        "months": rules.months_to_crisis,
    }
    return explained(
        _("Crisis test"),
        _(
            "The checks are: %(checks)s. A filing is flagged when at most %(share)s of its checks "
            "pass. A verdict needs at least %(needed)s of them to be made."
        )
        % facts,
        _("A warning becomes a crisis once it has lasted %(months)s months.") % facts,
        _(
            "The checks take the flows since the previous filing, at a yearly rate. Their default "
            "thresholds come from large steel makers, and flag about half of real companies: a "
            "warning is a reason to look closer."
        ),
    )


def risk_score(methodology: Methodology) -> Paragraph:
    return explained(
        _("Risk score"),
        _(
            "It runs from 0 to 100, and higher is worse. It puts companies in order of how near "
            "they are to losing their equity, and is not a probability of bankruptcy."
        ),
        describe_evidence(methodology.risk),
    )


def unaudited() -> str:
    return _("The results rest on the statements as they were filed, and are not an audit opinion.")
