"""Turns ratios into points, a score and a grade."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from companies.statements.frames import Floats, first_that_holds, name_flags
from diagnostics.methods.indicators.bases import Trailing
from diagnostics.methods.indicators.built_in import Indicator
from diagnostics.methods.numerics import denoised
from diagnostics.methods.risk.factors import EQUITY_RATIO, FACTORS, NO_EQUITY, factor_values
from diagnostics.methods.risk.model import POINT_DECIMALS, RiskModel

RISK_COLUMNS = ("risk_score", "risk_grade", "risk_missing", "risk_reason")
NO_EQUITY_RATIO, TOO_FEW_FACTORS = "no_equity_ratio", "too_few_factors"
MIN_KNOWN_SHARE = 0.5


@dataclass(frozen=True)
class Contribution:
    """One line of a score. A missing factor's `value` is NaN; with no score, so are `points`."""

    indicator: Indicator
    value: float
    points: float
    max_points: float
    missing: bool


def risk_columns(basis: Trailing, model: RiskModel) -> dict[str, np.ndarray]:
    values = factor_values(basis)
    scores = risk_scores(values, model)
    unknown = {shape.factor: values[shape.factor].isna().to_numpy() for shape in model.shapes}
    reason = first_that_holds(
        {"": ~np.isnan(scores), NO_EQUITY_RATIO: unknown[EQUITY_RATIO]}, TOO_FEW_FACTORS
    )
    columns = (scores, grades_of(scores, model), name_flags(unknown), reason)
    return dict(zip(RISK_COLUMNS, columns, strict=True))


def explain_risk(basis: Trailing, model: RiskModel, row: int) -> list[Contribution]:
    """Break a score down: the factors in the model's order, then exhausted equity.

    Their points sum to the score.
    """
    values = factor_values(basis).iloc[[row]]
    points, value = factor_points(values, model).iloc[0], values.iloc[0]
    lines = [(FACTORS[s.factor].indicator, value[s.factor], s.max_points) for s in model.shapes]
    lines.append((NO_EQUITY, value[EQUITY_RATIO], model.no_equity_points))
    return [
        Contribution(each, float(ratio), float(points[each.key]), most, bool(np.isnan(ratio)))
        for each, ratio, most in lines
    ]


def factor_points(values: pd.DataFrame, model: RiskModel) -> pd.DataFrame:
    """Return a column of points for each factor. A row that knows too little is NaN throughout."""
    earned = {s.factor: s.at(values[s.factor].to_numpy()) for s in model.shapes}
    total = sum(np.nan_to_num(points) for points in earned.values())
    possible = np.sum([s.max_points * ~np.isnan(earned[s.factor]) for s in model.shapes], axis=0)
    share = total / np.where(possible > 0, possible, np.nan)
    for shape in model.shapes:
        # A gap neither passes for health, nor waters down what the known factors say.
        assumed = np.fmax(shape.typical, share * shape.max_points)
        earned[shape.factor] = np.where(values[shape.factor].isna(), assumed, earned[shape.factor])

    equity = values[EQUITY_RATIO].to_numpy()
    earned[NO_EQUITY.key] = np.where(equity <= 0, model.no_equity_points, 0.0)
    enough = possible >= MIN_KNOWN_SHARE * sum(shape.max_points for shape in model.shapes)
    # Without equity a firm is in the top grade, whatever else is unknown.
    scored = (equity <= 0) | ((equity > 0) & enough)
    columns = {
        key: np.where(scored, denoised(points).round(POINT_DECIMALS), np.nan)
        for key, points in earned.items()
    }
    return pd.DataFrame(columns, index=values.index)


def risk_scores(values: pd.DataFrame, model: RiskModel) -> Floats:
    return denoised(factor_points(values, model).to_numpy().sum(axis=1))


def grades_of(scores: Floats, model: RiskModel) -> Floats:
    grades = np.searchsorted(model.grade_bounds, scores, side="right") + 1
    return np.where(np.isnan(scores), np.nan, grades)
