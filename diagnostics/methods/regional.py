"""A region's industries, by their risk, their concentration and their trend."""

import numpy as np
import pandas as pd

from diagnostics.methods.crisis.checks import FLAGGED, Status
from diagnostics.methods.peer_rating.concentration import rank_concentration

HIGH_GRADE, LEADERS = 4, 3
# With fewer companies than this, a concentration or a trend would be chance.
MIN_COMPANIES = 5


def summarise(now: pd.DataFrame, year_ago: pd.DataFrame) -> pd.DataFrame:
    """Summarise each `group` in a row. Both frames are results, indexed by company.

    A trend compares the same companies, so that those who come and go do not pass for one.
    """
    before = year_ago.reindex(now.index)
    revenue, is_scored = now["revenue"].clip(lower=0), now["risk_score"].notna()
    is_high = (now["risk_grade"] >= HIGH_GRADE).astype(float).where(is_scored)
    # Scores that rest on different indicators would show a change that is only one of data.
    is_alike = now["risk_missing"] == before["risk_missing"]
    has_both = revenue.notna() & (before["revenue"] > 0)
    is_flagged = now["crisis_status"].isin(FLAGGED).astype(float)
    is_leader = revenue.groupby(now["group"]).rank(method="first", ascending=False) <= LEADERS
    groups = now.assign(
        revenue=revenue,
        is_high=is_high,
        is_flagged=is_flagged.where(now["crisis_status"] != Status.UNKNOWN),
        scored_revenue=revenue.where(is_scored),
        risky_revenue=revenue * is_high,
        leaders_revenue=revenue.where(is_leader),
        change=(now["risk_score"] - before["risk_score"]).where(is_alike),
        kept_revenue=revenue.where(has_both),
        earlier_revenue=before["revenue"].where(has_both),
    ).groupby("group")

    def share(part: str, whole: str) -> pd.Series:
        return groups[part].sum() / groups[whole].sum().replace(0, np.nan)

    def if_enough(values: pd.Series, counted: str) -> pd.Series:
        return values.where(groups[counted].count() >= MIN_COMPANIES)

    bunching = groups["distance_rating"].agg(lambda r: rank_concentration(r.dropna().to_numpy()))
    growth = share("kept_revenue", "earlier_revenue") - 1
    return pd.DataFrame(
        {
            "companies": groups.size(),
            "revenue": groups["revenue"].sum(min_count=1),
            "risk_score": groups["risk_score"].median(),
            "high_risk_share": groups["is_high"].mean(),
            "revenue_at_risk": share("risky_revenue", "scored_revenue"),
            "flagged_share": groups["is_flagged"].mean(),
            "concentration": if_enough(bunching, "distance_rating"),
            "leaders_share": share("leaders_revenue", "revenue"),
            "compared": groups["change"].count(),
            "risk_change": if_enough(groups["change"].mean(), "change"),
            "revenue_growth": if_enough(growth, "kept_revenue"),
        }
    )
