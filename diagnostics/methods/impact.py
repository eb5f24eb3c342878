"""Measures what a change of methodology would do to the results."""

from dataclasses import dataclass

import pandas as pd

from companies.statements.frames import Statements
from diagnostics.methods.diagnosis import diagnose
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.registry import HEADLINES_FIRST

_EXAMPLES = 30
WATCHED_OUTCOMES = [each for method in HEADLINES_FIRST for each in method.watched]
WATCHED = tuple(each.name for each in WATCHED_OUTCOMES)


@dataclass(frozen=True)
class Moved:
    """A company whose status, grade or class would change. A grade or class of 0 is none."""

    company: str
    status: tuple[str, str]
    risk_grade: tuple[int, int]
    risk_class: tuple[int, int]


@dataclass(frozen=True)
class Impact:
    """The effect of a change of methodology.

    `changed` counts companies, at their latest filing, for each of `WATCHED`.
    """

    companies: int
    changed: dict[str, int]
    transitions: list[tuple[str, str, int]]
    alerts_raised: int
    alerts_withdrawn: int
    examples: list[Moved]


def assess_impact(statements: Statements, present: Methodology, proposed: Methodology) -> Impact:
    before, after = (_outcomes(statements, each) for each in (present, proposed))
    other_alert = before["monitored"] & (before["alert"] != after["alert"])
    raised, withdrawn = (int((other_alert & (r["alert"] != "")).sum()) for r in (after, before))

    before, after = before[before["is_latest"]], after[after["is_latest"]]
    differs = before[list(WATCHED)] != after[list(WATCHED)]
    moves = pd.DataFrame({"from": before["crisis_status"], "to": after["crisis_status"]})
    counts = moves[differs["crisis_status"]].groupby(["from", "to"]).size().reset_index()
    notable = differs.assign(own=before["monitored"])
    notable = notable[notable["crisis_status"] | notable["risk_grade"] | notable["risk_class"]]
    shown = notable.sort_values(["own", "crisis_status"], ascending=False, kind="stable").index
    old, new = (each.loc[shown[:_EXAMPLES]].to_dict("records") for each in (before, after))
    return Impact(
        companies=len(before),
        changed={name: int(differs[name].sum()) for name in WATCHED},
        transitions=[(str(a), str(b), int(n)) for a, b, n in counts.to_numpy().tolist()],
        alerts_raised=raised,
        alerts_withdrawn=withdrawn,
        examples=[
            Moved(
                a["company"],
                (a["crisis_status"], b["crisis_status"]),
                (int(a["risk_grade"]), int(b["risk_grade"])),
                (int(a["risk_class"]), int(b["risk_class"])),
            )
            for a, b in zip(old, new, strict=True)
        ],
    )


def _outcomes(statements: Statements, methodology: Methodology) -> pd.DataFrame:
    results = diagnose(statements, methodology).results
    joint = (each for each in WATCHED_OUTCOMES if each.columns)
    results = results.assign(
        **{e.name: _as_tuples(results[list(e.columns)].round()) for e in joint}
    )
    filed = results.loc[
        ~results["stands_in"], ["company", "monitored", "is_latest", "alert", *WATCHED]
    ]
    return filed.fillna(0).reset_index(drop=True)


def _as_tuples(columns: pd.DataFrame) -> pd.Series:
    return pd.Series(list(columns.fillna(0).itertuples(index=False, name=None)), columns.index)
