"""A programme's candidates and their figures, from the stored ratings and filings."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from companies.common.db.bulk import batches, select_frame
from companies.common.db.snapshots import snapshot
from companies.filings.models import Filing, Tag
from companies.filings.packing import unpack
from companies.filings.regions import located_companies
from companies.statements import industries
from companies.statements.frames import map_distinct, rows_by
from diagnostics.methods.peers.groups import NO_GROUP, split_key
from diagnostics.methods.programmes.candidates import Bar, Candidates
from diagnostics.methods.programmes.subjects import DATA_QUALITY, DOUBTFUL, SOUND, Subject
from diagnostics.methods.programmes.terms import Terms
from diagnostics.methods.results import PEER_RESULTS
from diagnostics.ratings.models import PeerGroup, Rating
from diagnostics.ratings.storage import load_table, peer_columns

Applications = Mapping[str, float | None]
_TEXTS = ["company", "name", "industry", "group", "region", "doubts", "bar"]
_IDS = ["company_id", "filing_id"]


@snapshot()
def gather(
    terms: Terms, applications: Applications | None, subjects: Mapping[str, Subject]
) -> Candidates:
    """Load the candidates and their figures.

    An applicant who does not fit stays, with the reason. Without a list, a company that does not
    fit is no candidate.
    """
    ratings = Rating.objects.filter(period=terms.period, filing_period=terms.period)
    statuses = [key for key, subject in subjects.items() if subject.choices]
    rows = _companies(applications).join(_rated(ratings, statuses), on="company_id")
    rows = _with_last_known_industries(rows, terms.period)
    misfits = _misfits(terms, rows)
    bars = {Bar.UNKNOWN_COMPANY: rows["company_id"] == 0, **misfits}
    bars[Bar.NO_FILING] = rows["filing_id"].isna()
    rows["bar"] = np.select(list(bars.values()), [bar.value for bar in bars], "")
    if applications is None and misfits:
        rows = rows[~np.any(list(misfits.values()), axis=0)]
    rows = rows.sort_values("company", ignore_index=True)

    firms = rows[_TEXTS].fillna("").astype("str").join(rows[_IDS].fillna(0).astype("int64"))
    firms["requested"] = rows["company"].map(applications or {}).astype(float)
    lines = {key: subject.line for key, subject in subjects.items() if subject.line}
    measures = [key for key in subjects if key not in statuses and key not in lines]
    values = _measures(rows, terms.period, measures).join(_amounts(firms["filing_id"], lines))
    return Candidates(firms, values.assign(**{key: _status(rows, key) for key in statuses}))


def _companies(applications: Applications | None) -> pd.DataFrame:
    columns = {"company_id": "pk", "company": "identifier", "name": "name", "region": "region"}
    companies = select_frame(located_companies(), **columns, monitored="monitored")
    companies = companies.astype({"company": "str"})
    if applications is not None:
        listed = pd.DataFrame({"company": pd.Series(list(applications), dtype="str")})
        companies = listed.merge(companies, how="left", on="company")
    return companies.assign(company_id=companies["company_id"].fillna(0).astype("int64"))


def _rated(ratings: QuerySet[Rating], statuses: list[str]) -> pd.DataFrame:
    columns = {name: name for name in ("company_id", "filing_id", "group_id", "industry")}
    columns |= {"peer_group": "group__key", "doubts": "data_doubts"}
    columns |= {key: key for key in ("period", *statuses) if key not in PEER_RESULTS}
    rated = select_frame(ratings, **columns)
    if among_peers := [key for key in statuses if key in PEER_RESULTS]:
        placed = rated.rename(columns={"group_id": "group", "company_id": "company"})
        rated = rated.assign(**peer_columns(placed, among_peers))
    # While a company moves between groups, both may hold it for a moment.
    return (
        rated.astype({"company_id": "int64"}).drop_duplicates("company_id").set_index("company_id")
    )


def _with_last_known_industries(rows: pd.DataFrame, period: str) -> pd.DataFrame:
    """Add each company's industry and group, from its latest filing if the period has none.

    It must still be told that the missing filing is why it is out.
    """
    known = ["industry", "peer_group"]
    if rows["filing_id"].isna().any():
        latest = _rated(Rating.objects.filter(is_latest=True), [])[known]
        fallback = rows[["company_id"]].join(latest, on="company_id")
        rows = rows.assign(**{name: rows[name].fillna(fallback[name]) for name in known})
    industry, peer_group = (rows[name].fillna("").astype("str") for name in known)
    pairs = pd.Series(list(zip(industry, peer_group, strict=True)), rows.index, dtype=object)
    groups = map_distinct(pairs, lambda pair: _division_key(int(period[:4]), *pair))
    return rows.assign(industry=industry, group=groups)


def _division_key(year: int, industry: str, peer_group: str) -> str:
    """Return the key of an industry's division, however the methodology draws its peer groups."""
    if not industry:
        return NO_GROUP
    edition = split_key(peer_group)[0]
    if not edition and industries.is_code(industry):
        is_old = year <= industries.LAST_YEAR_OF_FIRST_EDITION
        edition = industries.FIRST_EDITION if is_old else industries.SECOND_EDITION
    return f"{edition}-{industries.division_of(industry)}"


def _misfits(terms: Terms, rows: pd.DataFrame) -> dict[Bar, pd.Series]:
    def is_covered(industry: str) -> bool:
        return any(industries.falls_under(industry, code) for code in terms.industries)

    misfits = {}
    if terms.industries:
        misfits[Bar.OTHER_INDUSTRY] = ~map_distinct(rows["industry"], is_covered).astype(bool)
    if terms.regions:
        misfits[Bar.OTHER_REGION] = ~rows["region"].isin(terms.regions)
    if terms.tags:
        tagged = Tag.objects.filter(name__in=terms.tags).values_list("company", flat=True)
        misfits[Bar.NO_TAG] = ~rows["company_id"].isin(list(tagged))
    if terms.monitored_only:
        misfits[Bar.NOT_MONITORED] = rows["monitored"].ne(True)
    return misfits


def _measures(rows: pd.DataFrame, period: str, keys: list[str]) -> pd.DataFrame:
    values, company_ids = np.full((len(rows), len(keys)), np.nan), rows["company_id"].to_numpy()
    members = rows_by(rows, "group_id") if keys else {}
    for group in PeerGroup.objects.filter(pk__in=[int(pk) for pk in members]):
        held = members[group.pk]
        values[held] = load_table(group, period, keys).reindex(company_ids[held]).to_numpy()
    return pd.DataFrame(values, columns=keys)


def _amounts(filing_ids: pd.Series, lines: Mapping[str, str]) -> pd.DataFrame:
    """Load lines as filed, so that a firm finds the same figure in its own statements."""
    parts = [pd.DataFrame(columns=list(lines.values()), dtype=float)]
    for batch in batches(filing_ids[filing_ids > 0].tolist() if lines else []):
        filings = Filing.objects.filter(pk__in=batch)
        stored = select_frame(filings, pk="pk", layout="layout_id", packed="amounts").set_index(
            "pk"
        )
        parts.append(unpack(stored["layout"], stored["packed"]).reindex(columns=parts[0].columns))
    amounts = pd.concat(parts).reindex(filing_ids).to_numpy(dtype=float)
    return pd.DataFrame(amounts, columns=list(lines))


def _status(rows: pd.DataFrame, key: str) -> pd.Series:
    def spelled(status: str | float | None) -> str:
        if pd.isna(status):
            return ""
        if key == DATA_QUALITY:
            return DOUBTFUL if status else SOUND
        return status if isinstance(status, str) else str(int(status))

    return rows[key].map(spelled).astype("str")
