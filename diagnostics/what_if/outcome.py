"""A scenario's results, from the same methods that rate the real filings."""

from functools import cached_property
from math import nan
from typing import Any

import pandas as pd

from companies.filings.models import Company
from companies.organisations.scope import unconfined
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.peer_rating.fit import fit_peers
from diagnostics.methods.peer_rating.rating import rate_by_benchmark, rate_peers
from diagnostics.methods.what_if.books import Books, Scenario, as_scenarios
from diagnostics.ratings.storage import load_table

OWN_RESULTS = (
    "crisis_status",
    "crisis_passed",
    "crisis_assessed",
    "failed_checks",
    "risk_score",
    "risk_grade",
)
PEER_RESULTS = ("distance_rating", "risk_class", "peer_rank", "peer_count")


class Outcome:
    def __init__(self, real: Dossier, scenario: Scenario) -> None:
        self.real, books = real, Books(real.history, real.row)
        self.dossier = Dossier(real.company, real.methodology, books.rewritten(scenario), real.row)
        self.borrowed = float(books.post(as_scenarios(scenario)).borrowed[0])

    @cached_property
    def results(self) -> dict[str, Any]:
        """Compute the scenario's results, with None for an unknown."""
        own = self.dossier.history.own_results
        found = {name: own[name][-1] for name in OWN_RESULTS} | self._among_peers()
        return {name: None if pd.isna(value) else value for name, value in found.items()}

    def _among_peers(self) -> dict[str, Any]:
        """Rate the scenario among its peers, refitting the group as if these figures were filed."""
        rating, stored, methodology = self.real.rating, self.real.group_fit, self.real.methodology
        if rating is None or stored is None or not rating.group.key:
            return dict.fromkeys(PEER_RESULTS, nan) | {"peer_reason": rating and rating.peer_reason}
        own = self.dossier.history.indicators.iloc[[-1]].set_axis([rating.company_id])
        if stored.fitted.lent_peers:
            results = rate_by_benchmark(own, stored.fit)
        else:
            with unconfined():
                peers = load_table(rating.group, rating.period, methodology.peers.indicators)
                excluded = Company.objects.filter(identifier__in=methodology.excluded)
                excluded_ids = list(excluded.values_list("pk", flat=True))
            group = pd.concat([peers.drop(rating.company_id, errors="ignore"), own[peers.columns]])
            sample = group.drop(excluded_ids, errors="ignore")
            results = rate_peers(group, fit_peers(sample, methodology.peers, methodology.falling))
        return {name: results[name][-1] for name in (*PEER_RESULTS, "peer_reason")}
