"""Explains a company's outcome, in words that it could be sent."""

from dataclasses import dataclass
from functools import cached_property
from math import isfinite, isnan

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.filings.models import Company
from companies.organisations.scope import active_reach, unconfined
from diagnostics.company.stored_dossier import StoredDossier
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.classic_scores.scores import SCORES
from diagnostics.methods.programmes.decision import Outcome
from diagnostics.methods.programmes.explanation import Contribution
from diagnostics.methods.programmes.review import Review
from diagnostics.methods.programmes.terms import RUNS
from diagnostics.programmes import wording
from diagnostics.programmes.firms import Firm, firms_in
from diagnostics.programmes.models import Entry, Programme, programmes
from diagnostics.programmes.results import review_of
from diagnostics.wording import Shown, show


@dataclass(frozen=True)
class Part:
    """A criterion's line. `has_formula` if the company's own page can still explain its value."""

    of: Contribution
    title: str
    shown: Shown
    has_formula: bool
    scale: str
    at_cut_off: str


@dataclass(frozen=True)
class Explanation:
    review: Review
    firm: Firm
    company: Company

    @property
    def headline(self) -> str:
        firm = self.firm
        if firm.rank is None or firm.score is None:
            return firm.outcome_title
        return _("%(outcome)s: rank %(rank)s of %(count)s, with %(score)s points") % {
            "outcome": firm.outcome_title,
            "rank": formats.number(firm.rank),
            "count": formats.number(len(self.review.ranked)),
            "score": wording.points(firm.score),
        }

    @property
    def findings(self) -> list[str]:
        sentences = (self._cause(), self._gap(), self._tie(), self._weakest(), self._stability())
        return [sentence for sentence in sentences if sentence]

    def _cause(self) -> str:
        match self.firm.outcome:
            case Outcome.OVER_QUOTA:
                return _("Its industry's quota ran out before its turn.")
            case Outcome.DISPLACED:
                return _(
                    "By score it would be selected, but overrides changed what was left for it."
                )
            case Outcome.BELOW_LINE if self.review.record.terms.budget is not None:
                return _(
                    "The budget is given down the ranking, until a request does not fit. "
                    "Its cut-off is the score that it would have to pass for its own to fit."
                )
        return ""

    def _gap(self) -> str:
        firm = self.firm
        if firm.gap is None or firm.cut_off is None:
            has_no_chance = firm.share_selected is not None and not firm.selected
            return _("The overrides leave too little for it at any score.") if has_no_chance else ""
        if not firm.gap:
            return _("Its score is that of the cut-off.")
        template = (
            _("It is %(gap)s points above the cut-off of %(line)s.")
            if firm.gap > 0
            else _("It is %(gap)s points short of the cut-off of %(line)s.")
        )
        return template % {
            "gap": wording.gap_text(firm.gap)[1:],
            "line": wording.points(firm.cut_off),
        }

    def _tie(self) -> str:
        if not self.firm.tied:
            return ""
        rule = str(wording.TIE_BREAKS[self.review.record.terms.tie_break])
        template = _("The tie is settled by the programme's rule (%s), and then by the identifier.")
        return template % (rule[0].lower() + rule[1:])

    def _weakest(self) -> str:
        weakest = max(self.parts, key=lambda part: part.of.lost, default=None)
        if weakest is None or not weakest.of.lost or len(self.parts) < 2:
            return ""
        template = _("It loses the most on “%(title)s”: %(lost)s points.")
        return template % {"title": weakest.title, "lost": wording.points(weakest.of.lost)}

    def _stability(self) -> str:
        if self.firm.share_selected is None or len(self.parts) < 2:
            return ""
        return _(
            "With the weights varied by up to a quarter, its rank is %(ranks)s, "
            "and it is selected in %(wins)s of %(runs)s runs."
        ) % {
            "ranks": self.firm.rank_range,
            "wins": formats.number(RUNS * self.firm.share_selected),
            "runs": formats.number(RUNS),
        }

    @property
    def lost(self) -> float:
        return sum(part.of.lost for part in self.parts)

    @cached_property
    def parts(self) -> list[Part]:
        return [self._part(each) for each in self.firm.contributions]

    @cached_property
    def dossier(self) -> Dossier | None:
        """Open the company's dossier, or return None if its filing or methodology has changed."""
        record = self.review.record
        dossier = StoredDossier.open(self.company, record.terms.period)
        is_same = dossier and (dossier.filing["filing_id"], dossier.methodology.version) == (
            self.firm.filing_id,
            record.methodology_version,
        )
        return dossier if is_same else None

    def _part(self, of: Contribution) -> Part:
        key, dossier = of.criterion.indicator, self.dossier
        subject = self.review.record.subjects[key]
        shown, has_formula = Shown(wording.value_text(subject, of.value), of.value), False
        if dossier and (indicator := (dossier.methodology.catalogue | SCORES).get(key)):
            today = indicator.values(dossier.history.trailing)[dossier.row]
            has_formula = today == of.value or (isnan(today) and isnan(of.value))
            if has_formula and not isfinite(of.value):
                shown = show(indicator, of.value, dossier.history.trailing, dossier.row)
        ends = " → ".join(wording.value_text(subject, end) for end in (of.worst, of.best))
        level = (
            wording.value_text(subject, of.at_cut_off, of.value) if isfinite(of.at_cut_off) else ""
        )
        return Part(of, wording.subject_title(subject), shown, has_formula, ends, level)


def programme_concerning(company: Company, pk: int) -> Programme:
    """Get a programme, or raise 404.

    A confined member finds only frozen programmes in which the company was a candidate.
    """
    if active_reach():
        get_object_or_404(Entry, programme=pk, company=company)
    with unconfined():
        return get_object_or_404(programmes(), pk=pk)


def explain(programme: Programme, company: Company) -> Explanation | None:
    """Explain a company's outcome, or return None if it is not a candidate."""
    with unconfined():
        review = review_of(programme)
    own = firms_in(review.record, review.table[review.table["company_id"] == company.pk])
    return next((Explanation(review, firm, company) for firm in own), None)
