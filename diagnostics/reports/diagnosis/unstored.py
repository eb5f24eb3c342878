"""The diagnosis of a company in some statements, with no database."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import PurePath

from django.utils.translation import gettext as _

from companies.filings.models import Company
from companies.organisations.models import Organisation
from companies.organisations.scope import tenant
from companies.statements.frames import Statements
from companies.statements.identifiers import clean_identifier
from companies.statements.periods import parse_period
from diagnostics.methodology.current import hold_methodology
from diagnostics.methods.diagnosis import Diagnosis, Histories, diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.models import GroupFit, PeerGroup, Rating
from diagnostics.ratings.storage.writing import unstored_results
from diagnostics.reports.diagnosis.composing import check_period, compose
from diagnostics.reports.pdf.typesetting import typeset
from diagnostics.reports.refusals import RefusedError

_EXAMPLES = 3


@dataclass(frozen=True)
class UnstoredDossier(Dossier):
    """It computes the results that a `Dossier` reads from the database."""

    diagnose_group: Callable[[str], Diagnosis]

    @cached_property
    def _results(self) -> tuple[list[Rating], GroupFit]:
        group = PeerGroup(key=self.history.groups[self.row])
        diagnosis = self.diagnose_group(group.key)
        company, period = self.company.identifier, self.periods[self.row]
        return unstored_results(group, diagnosis, self.methodology, company, period)

    @cached_property
    def ratings_to_date(self) -> list[Rating]:
        return [r for r in self._results[0] if r.period <= self.period and not r.stands_in]

    @cached_property
    def group_fit(self) -> GroupFit | None:
        return self._results[1]


def open_dossier(
    everyone: Statements, methodology: Methodology, identifier: str, period: str
) -> Dossier:
    """At that period, or at the latest."""
    identifier = clean_identifier(identifier)
    own = everyone.take((everyone.filings["company"] == identifier).to_numpy())
    if not len(own):
        examples = ", ".join(everyone.filings["company"].unique()[:_EXAMPLES])
        raise RefusedError(
            _("The files have no company “%(company)s”. Their identifiers include: %(examples)s.")
            % {"company": identifier, "examples": examples}
        )
    history = Histories(own, methodology)
    periods = history.timeline.periods.tolist()
    if not periods:
        raise RefusedError(_("This company has no filings yet") + ".")
    row = (
        periods.index(parse_period(period)) if parse_period(period) in periods else len(periods) - 1
    )
    company = Company(identifier=identifier, name=history.filings["name"].iloc[-1])
    diagnose_group = cache(partial(diagnose, everyone, methodology))
    dossier = UnstoredDossier(company, methodology, history, row, diagnose_group)
    check_period(dossier, period)
    return dossier


def as_pdf(dossier: Dossier) -> bytes:
    with tenant(Organisation()):
        hold_methodology(dossier.methodology)
        source = _("The filing is from the file “%(file)s”.") % {
            "file": PurePath(dossier.filing["file"]).name
        }
        return typeset(compose(dossier, source))
