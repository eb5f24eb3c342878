"""The dossier of a company in some statements, whose peers' results are computed on demand."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from companies.common.ui.formats import short_name
from companies.statements.periods import period_code
from diagnostics.dossier.dossier import Dossier, FilingResults
from diagnostics.labels import group_name
from diagnostics.methods.diagnosis import Diagnosis
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_rating.rating import BLOCK_COLUMNS
from diagnostics.methods.peers.fit_record import FitRecord, fit_record
from diagnostics.methods.results import RESULTS


@dataclass
class UnstoredCompany:
    identifier: str
    name: str
    pk: None = None

    def __str__(self) -> str:
        return short_name(self.name) or self.identifier


@dataclass(frozen=True)
class _Group:
    key: str

    def __str__(self) -> str:
        return group_name(self.key)


class _Fit(FitRecord, SimpleNamespace):
    pass


@dataclass(frozen=True)
class ComputedDossier(Dossier):
    diagnose_group: Callable[[str], Diagnosis]

    @cached_property
    def _results(self) -> tuple[list[FilingResults], FitRecord]:
        group = _Group(self.history.groups[self.row])
        diagnosis = self.diagnose_group(group.key)
        company, period = self.company.identifier, self.periods[self.row]
        return computed_results(group, diagnosis, self.methodology, company, period)

    @cached_property
    def ratings_to_date(self) -> list[FilingResults]:
        return [r for r in self._results[0] if r.period <= self.period and not r.stands_in]

    @cached_property
    def group_fit(self) -> FitRecord:
        return self._results[1]


def computed_results(
    group: _Group, diagnosis: Diagnosis, methodology: Methodology, company: str, period: int
) -> tuple[list[FilingResults], FitRecord]:
    """Pick one company's results, and its group's fit at one period, from the group's diagnosis."""
    results = diagnosis.results
    ratings: list[Any] = [
        SimpleNamespace(
            group=group,
            period=period_code(row["period"]),
            stands_in=row["stands_in"],
            **{name: result.plain(row[name]) for name, result in RESULTS.items()},
        )
        for row in results[results["company"] == company].to_dict("records")
    ]
    ranking = results[results["period"] == period]
    keys = (
        "monitored",
        "stands_in",
        *methodology.catalogue,
        *(c.rating for c in BLOCK_COLUMNS.values()),
    )
    table = {key: ranking[key].to_numpy(float) for key in keys}
    return ratings, _Fit(
        **fit_record(group.key, diagnosis.fits[group.key, period], table, methodology)
    )
