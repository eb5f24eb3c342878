"""A logistic regression on ramps, whose weights cannot be negative, rescaled to points."""

from dataclasses import replace
from math import floor

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.factors import EQUITY_RATIO, FACTORS
from diagnostics.methods.risk.model import MAX_SCORE, POINT_DECIMALS, RiskModel, Shape
from diagnostics.methods.risk.scoring import risk_scores

# Closer together at the bad end, where the risk changes fastest.
KNOT_QUANTILES = (0.01, 0.05, 0.15, 0.3, 0.5, 0.75, 0.95)
GRADE_QUANTILES = (0.4, 0.7, 0.85, 0.95)
RIDGE = 10.0
# In log-odds. No part of a factor is switched off because one sample had no use for it.
MIN_RAMP_WEIGHT = 0.02


def fit(values: pd.DataFrame, distressed: Flags, companies: np.ndarray) -> RiskModel:
    """Fit a model to filings with positive equity, leaving out any factor that most rows lack."""
    knots = {key: found for key in FACTORS if len(found := _knots(key, values[key])) > 1}
    if EQUITY_RATIO not in knots:
        raise MistakeError(_("The score cannot be fitted: the equity ratios do not differ."))
    ramps = [_ramps(values[key].to_numpy(), knots[key]) for key in knots]
    means = [np.nanmean(each, axis=0) for each in ramps]
    # A blank stands at the mean, so that no weight can be learnt from where the blanks are.
    design = np.nan_to_num(np.hstack(ramps) - np.concatenate(means))
    weights = _weights(design, distressed, len(pd.unique(companies)) / len(companies))
    # On about the final scale already, or rounding to tenths would blur the grades' bounds.
    weights *= MAX_SCORE / weights.sum()
    by_factor = np.split(weights, np.cumsum([len(each) for each in means])[:-1])
    shapes = tuple(
        Shape(key, tuple(knots[key].tolist()), (*np.cumsum(w[::-1])[::-1].tolist(), 0.0), mean @ w)
        for key, w, mean in zip(knots, by_factor, means, strict=True)
    )
    return _in_points(shapes, values)


def _knots(key: str, column: pd.Series) -> Floats:
    bounded = column.clip(FACTORS[key].lowest, FACTORS[key].highest).to_numpy()
    finite = bounded[np.isfinite(bounded)]
    if len(finite) < len(column) / 2:
        return np.array([])
    return np.unique([float(f"{knot:.3g}") for knot in np.quantile(finite, KNOT_QUANTILES)])


def _ramps(values: Floats, knots: Floats) -> Floats:
    """Return a column per gap between knots, rising from 0 to 1 as the value falls across it."""
    ramps: Floats = np.clip((knots[1:] - values[:, None]) / np.diff(knots), 0, 1)
    return ramps


def _weights(design: Floats, distressed: Flags, row_weight: float) -> Floats:
    """Fit the ramps' weights by ridge logistic regression.

    `row_weight` keeps many filings of few companies from outvoting the penalty.
    """
    from scipy.optimize import minimize
    from scipy.special import expit

    def loss(parameters: Floats) -> tuple[float, Floats]:
        intercept, weights = parameters[0], parameters[1:]
        odds = intercept + design @ weights
        misfit = row_weight * (np.logaddexp(0, odds) - distressed * odds).sum()
        errors = row_weight * (expit(odds) - distressed)
        gradient = np.append(errors.sum(), design.T @ errors + RIDGE * weights)
        return misfit + RIDGE * (weights @ weights) / 2, gradient

    count = design.shape[1]
    found = minimize(
        loss,
        np.full(count + 1, MIN_RAMP_WEIGHT),
        jac=True,
        method="L-BFGS-B",
        bounds=[(None, None), *[(MIN_RAMP_WEIGHT, None)] * count],
        options={"ftol": 1e-14, "gtol": 1e-7},
    )
    weights: Floats = found.x[1:]
    return weights


def _in_points(shapes: tuple[Shape, ...], values: pd.DataFrame) -> RiskModel:
    """Rescale to 100 points, keeping enough back to lift any firm without equity to grade 5."""
    scores = risk_scores(values, RiskModel(shapes, 0.0, (0, 0, 0, 0)))
    fitted = sum(shape.max_points for shape in shapes)
    for_equity = next(shape.max_points for shape in shapes if shape.factor == EQUITY_RATIO)
    *lower, top = np.nanquantile(scores, GRADE_QUANTILES)
    # Even if every score is alike, the grades need room to start at different whole numbers.
    top = max(top, fitted / 10)
    scale = MAX_SCORE / (fitted + max(top - for_equity, fitted / 10))

    def scaled(points: float) -> float:
        return round(float(points * scale), POINT_DECIMALS)

    shapes = tuple(
        replace(s, points=tuple(map(scaled, s.points)), typical=scaled(s.typical)) for s in shapes
    )
    kept_back = round(MAX_SCORE - sum(shape.max_points for shape in shapes), POINT_DECIMALS)
    fifth = floor(min(scaled(top), scaled(for_equity) + kept_back))
    second, third, fourth = (round(scaled(bound)) for bound in lower)
    fourth = min(max(fourth, 3), fifth - 1)
    third = min(max(third, 2), fourth - 1)
    second = min(max(second, 1), third - 1)
    return RiskModel(shapes, kept_back, (float(second), float(third), float(fourth), float(fifth)))
