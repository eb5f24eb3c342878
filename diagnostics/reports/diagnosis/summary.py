"""The verdict and the figures behind it, which open the diagnosis."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.pdf.document import Block, Bullets, Callout, Fact, Facts, Note, Paragraph
from companies.common.ui import formats
from companies.common.ui.inline import Muted, Strong, Text
from companies.filings.wording import describe_doubts
from diagnostics.dossier.dossier import Dossier
from diagnostics.labels import REASONS
from diagnostics.sections.crisis.checks import check_cards
from diagnostics.sections.crisis.verdict import Verdict, verdict
from diagnostics.sections.phrases import grade_badge, sentences, share_of, status_badge
from diagnostics.sections.risk.score import Risk


def section(dossier: Dossier, latest_period: str) -> Iterator[Block]:
    found, risk = verdict(dossier, check_cards(dossier)), Risk(dossier)
    yield Callout(found.status, found.headline, [Paragraph(found.detail), _findings(found)])
    yield from doubts(dossier)
    yield Facts([_checks(dossier), _risk(risk), _rank(dossier)])
    yield Note((outlook(risk), " ", Strong(_later_filings(dossier, latest_period))))


def _findings(found: Verdict) -> Bullets:
    items: list[Text] = []
    for meaning, card in found.failures:
        figure = _("%(indicator)s: %(value)s; needs %(comparison)s %(threshold)s.") % {
            "indicator": card.title,
            "value": card.shown,
            "comparison": card.comparison,
            "threshold": card.threshold,
        }
        items.append((f"{meaning} ", Muted(figure)) if meaning else figure)
    unchecked = _("“%(indicator)s” cannot be checked: %(reason)s.")
    items += [Muted(unchecked % {"indicator": c.title, "reason": c.shown}) for c in found.unchecked]
    return Bullets(items)


def doubts(dossier: Dossier) -> Iterator[Block]:
    if dossier.doubt_codes:
        care = _("Treat the results of this filing with care: %(doubts)s.")
        warning = care % {"doubts": describe_doubts(dossier.doubt_codes)}
        yield Callout("pre_crisis", "", [Paragraph(warning)])


def outlook(risk: Risk) -> str:
    counts = {"missing": risk.missing, "count": len(risk.factors)}
    assumed = _("Unknown indicators, whose points are assumed: %(missing)s of %(count)s.") % counts
    return sentences(
        risk.disagreement(), risk.outlook(), assumed if risk.grade and risk.missing else ""
    )


def _checks(dossier: Dossier) -> Fact:
    passed, assessed = dossier.crisis["crisis_passed"], dossier.crisis["crisis_assessed"]
    shown = share_of(passed, assessed) if assessed else _("unknown")
    return Fact(_("Checks passed"), shown, status_badge(dossier.crisis["crisis_status"]))


def _risk(risk: Risk) -> Fact:
    title = _("Risk score, out of 100")
    if risk.grade is None:
        return Fact(title, _("unknown"), str(risk.reason))
    change = "  " + _("%(change)s in a year") % {"change": risk.change()} if risk.change() else ""
    return Fact(title, formats.number(risk.score, 1), (grade_badge(risk.grade), change))


def _rank(dossier: Dossier) -> Fact:
    title, rating = _("Rank among peers"), dossier.rating
    if rating and rating.peer_rank and rating.peer_count:
        return Fact(title, share_of(rating.peer_rank, rating.peer_count), str(rating.group))
    return Fact(title, _("not ranked"), str(REASONS.get(rating.peer_reason, "")) if rating else "")


def _later_filings(dossier: Dossier, latest_period: str) -> str:
    if dossier.period == latest_period:
        return ""
    return _("This is what was known for %(period)s. The latest filing is for %(latest)s.") % {
        "period": formats.period(dossier.period),
        "latest": formats.period(latest_period),
    }
