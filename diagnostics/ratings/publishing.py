"""The rating job: compute one peer group, and make all of its results visible at once."""

from dataclasses import asdict
from typing import Any, cast

import pandas as pd
from django.db import transaction
from django.db.models import Field

from companies.filings.loading import current_filings, load_statements
from companies.jobs.models import Job
from companies.organisations.bulk import insert_frame
from companies.statements.frames import Statements, map_distinct, rows_by
from companies.statements.periods import period_code
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.diagnosis import Diagnosis, diagnose
from diagnostics.methods.documents import to_plain
from diagnostics.methods.group_diagnosis import Fitted
from diagnostics.methods.group_summary import quartiles, summarise_block
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_groups import NO_GROUP
from diagnostics.methods.peer_rating import BLOCK_COLUMNS
from diagnostics.ratings.models import GroupFit, GroupTable, PeerGroup, Rating
from diagnostics.ratings.signals import results_published
from diagnostics.ratings.tables import measure_columns, pack_table

_STORED = [f.attname for f in Rating._meta.concrete_fields if f.name not in ("id", "organisation")]


def statements_of(group: PeerGroup) -> Statements:
    """The whole history of every company that has a filing in the group."""
    return load_statements(current_filings().filter(company__in=group.members.values("company")))


def rate_group(job: Job) -> None:
    """Compute without holding a lock, and start again if the group changed meanwhile."""
    while (group := PeerGroup.objects.get(pk=job.subject_id)).rated_version < group.version:
        methodology = load_methodology()
        diagnosis = diagnose(statements_of(group), methodology, only_group=group.key)
        publish(group, diagnosis, methodology)


def publish(group: PeerGroup, diagnosis: Diagnosis, methodology: Methodology) -> None:
    """Store results that were computed at `group.version`, unless that is no longer the latest."""
    results = _with_period_codes(diagnosis.results).assign(
        group_id=group.pk, methodology_version=methodology.version
    )
    measures = measure_columns(results, methodology)
    fits, tables = [], []
    for period, rows in rows_by(diagnosis.results, "period").items():
        seated = results[["monitored", "stands_in"]].iloc[rows]
        fitted = diagnosis.fits[group.key, period]
        fits.append(_fit(group, period, fitted, seated, measures.iloc[rows], methodology))
        tables.append(pack_table(group, period_code(period), measures.iloc[rows]))

    with transaction.atomic():
        unchanged = PeerGroup.objects.filter(
            pk=group.pk, version=group.version, rated_version__lt=group.version
        )
        if not unchanged.update(rated_version=group.version):
            return
        for model in (Rating, GroupFit, GroupTable):
            model.objects.filter(group=group).delete()
        insert_frame(Rating, results[_STORED])
        GroupFit.objects.bulk_create(fits)
        GroupTable.objects.bulk_create(tables)
        results_published.send(PeerGroup, diagnosis=diagnosis)


def unstored_results(
    group: PeerGroup, diagnosis: Diagnosis, methodology: Methodology, company: str, period: int
) -> tuple[list[Rating], GroupFit]:
    """What `publish` would store of one company, and of its group at one period."""
    results = _with_period_codes(diagnosis.results).assign(company_id=None)
    seated = results[diagnosis.results["period"] == period]
    fitted, measures = diagnosis.fits[group.key, period], measure_columns(seated, methodology)
    own = results[results["company"] == company].filter(_STORED)
    ratings = [
        Rating(group=group, **{str(name): _as_stored(name, value) for name, value in row.items()})
        for row in own.to_dict("records")
    ]
    return ratings, _fit(group, period, fitted, seated, measures, methodology)


def _as_stored(name: Any, value: Any) -> Any:
    return None if pd.isna(value) else cast(Field, Rating._meta.get_field(name)).to_python(value)


def _with_period_codes(results: pd.DataFrame) -> pd.DataFrame:
    def code(period: float) -> str:
        return period_code(int(period)) if period else ""

    periods = ("period", "filing_period", "episode_start")
    return results.assign(**{name: map_distinct(results[name].fillna(0), code) for name in periods})


def _fit(
    group: PeerGroup,
    period: int,
    fitted: Fitted,
    seated: pd.DataFrame,
    measures: pd.DataFrame,
    methodology: Methodology,
) -> GroupFit:
    ratings = {block: measures[c.rating].dropna().to_numpy() for block, c in BLOCK_COLUMNS.items()}
    indicators = measures[[] if group.key == NO_GROUP else list(methodology.catalogue)]
    typical = quartiles(indicators, methodology.peers.min_companies)
    summary = {
        "blocks": {block: asdict(summarise_block(r)) for block, r in ratings.items() if len(r)},
        "quartiles": {key: [str(value) for value in values] for key, values in typical.items()},
    }
    return GroupFit(
        group=group,
        period=period_code(period),
        methodology_version=methodology.version,
        companies=len(seated),
        monitored=int(seated["monitored"].sum()),
        stand_ins=int(seated["stands_in"].sum()),
        rated=int(measures["distance_rating"].count()),
        parameters=to_plain(fitted),
        summary=summary,
    )
