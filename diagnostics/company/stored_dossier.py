"""The dossier of one of the active organisation's companies, read from the database."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from django.db.models import F

from companies.filings.loading import current_filings, load_statements
from companies.filings.models import Company
from companies.organisations.scope import active_reach
from companies.statements.periods import parse_period
from diagnostics.dossier.dossier import Dossier
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.diagnosis import Histories
from diagnostics.ratings.models import GroupFit, Rating
from diagnostics.ratings.storage import with_peer_results


@dataclass(frozen=True)
class StoredDossier(Dossier):
    company: Company

    @classmethod
    def open(cls, company: Company, period_text: str) -> "StoredDossier | None":
        """Open the latest filing up to that period, or of all. Return None if there is none."""
        statements = load_statements(current_filings().filter(company=company))
        methodology = page_methodology()
        history = Histories(statements, methodology)
        periods = history.timeline.periods
        if not len(periods):
            return None
        until = parse_period(period_text) or periods[-1]
        return cls(company, methodology, history, max(int(np.sum(periods <= until)) - 1, 0))

    @cached_property
    def ratings_to_date(self) -> list[Rating]:
        """Load the results in the open filing's group that match the filings and methodology."""
        filing_ids = self.history.filings["filing_id"][: self.row + 1].tolist()
        stored = self.company.ratings.filter(
            group__key=self.history.groups[self.row],
            filing__in=filing_ids,
            filing_period=F("period"),
            methodology_version=self.methodology.version,
        )
        return with_peer_results(stored.select_related("group").order_by("period"))

    @cached_property
    def group_fit(self) -> GroupFit | None:
        return self.rating.group.fits.filter(period=self.period).first() if self.rating else None

    @property
    def is_confined(self) -> bool:
        return bool(active_reach())
