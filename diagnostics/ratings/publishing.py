"""The rating job: compute one peer group, and make all of its results visible at once."""

from dataclasses import asdict

import pandas as pd
from django.db import transaction

from companies.filings.loading import current_filings, load_statements
from companies.jobs.models import Job
from companies.organisations.bulk import insert_frame
from companies.statements.frames import map_distinct
from companies.statements.periods import period_code
from diagnostics.alerts.recording import record_alerts
from diagnostics.methods.diagnosis import WHOLE_NUMBER_RESULTS, Diagnosis, diagnose
from diagnostics.methods.group_summary import quartiles, summarise_block
from diagnostics.methods.indicators import INDICATORS
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peer_groups import NO_GROUP
from diagnostics.methods.peer_rating import BLOCK_COLUMNS
from diagnostics.ratings.models import GroupFit, PeerGroup, Rating

_STORED = [f.attname for f in Rating._meta.concrete_fields if f.name not in ("id", "organisation")]


def rate_group(job: Job) -> None:
    """Compute without holding a lock, and start again if the group changed meanwhile."""
    while (group := PeerGroup.objects.get(pk=job.subject_id)).rated_version < group.version:
        methodology = Methodology()
        filings = current_filings().filter(company__in=group.members.values("company"))
        diagnosis = diagnose(load_statements(filings), methodology, only_group=group.key)
        publish(group, diagnosis, methodology)


def publish(group: PeerGroup, diagnosis: Diagnosis, methodology: Methodology) -> None:
    """Store results that were computed at `group.version`, unless that is no longer the latest."""
    results = _as_stored(diagnosis.results).assign(
        group_id=group.pk, methodology_version=methodology.version
    )
    fits = _fits(group, diagnosis, methodology)
    with transaction.atomic():
        unchanged = PeerGroup.objects.filter(
            pk=group.pk, version=group.version, rated_version__lt=group.version
        )
        if not unchanged.update(rated_version=group.version):
            return
        group.ratings.all().delete()
        group.fits.all().delete()
        insert_frame(Rating, results[_STORED])
        GroupFit.objects.bulk_create(fits)
        record_alerts(results[~results["stands_in"]])


def _as_stored(results: pd.DataFrame) -> pd.DataFrame:
    def code(period: float) -> str:
        return period_code(int(period)) if period else ""

    periods = ("period", "filing_period", "episode_start")
    codes = {name: map_distinct(results[name].fillna(0), code).astype("str") for name in periods}
    return results.assign(**codes).astype(dict.fromkeys(WHOLE_NUMBER_RESULTS, "Int64"))


def _fits(group: PeerGroup, diagnosis: Diagnosis, methodology: Methodology) -> list[GroupFit]:
    fits = []
    for (_key, period), fit in diagnosis.fits.items():
        rows = diagnosis.results[diagnosis.results["period"] == period]
        ratings = {block: rows[BLOCK_COLUMNS[block].rating].to_numpy() for block in fit.blocks}
        indicators = rows[[] if group.key == NO_GROUP else list(INDICATORS)]
        typical = quartiles(indicators, methodology.peers.min_companies)
        summary = {
            "blocks": {block: asdict(summarise_block(values)) for block, values in ratings.items()},
            "quartiles": {key: [str(value) for value in values] for key, values in typical.items()},
        }
        fits.append(
            GroupFit(
                group=group,
                period=period_code(period),
                methodology_version=methodology.version,
                companies=len(rows),
                monitored=int(rows["monitored"].sum()),
                stand_ins=int(rows["stands_in"].sum()),
                rated=int(rows["peer_rank"].count()),
                parameters=asdict(fit),
                summary=summary,
            )
        )
    return fits
