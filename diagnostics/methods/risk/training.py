"""Fits the score to known outcomes, and measures it on companies that the fit has not seen."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats, Positions
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code
from diagnostics.methods.backtest.cases import Cases
from diagnostics.methods.indicators.bases import Trailing
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.factors import EQUITY_RATIO, factor_values
from diagnostics.methods.risk.fitting import fit
from diagnostics.methods.risk.model import GRADES, Evidence, GradeRecord, RiskModel, default_model
from diagnostics.methods.risk.scoring import grades_of, risk_scores
from diagnostics.methods.roc import Estimate, auc, auc_lead

# Companies, not filings; and as many again must have stayed sound.
MIN_EVENTS = 30
MIN_KNOWN_FACTORS = 4
FOLDS = 10
DEFAULT_SEED = 0


@dataclass(frozen=True)
class Sample:
    """Filings with their factors, and whether distress followed."""

    values: pd.DataFrame
    distressed: Flags
    companies: np.ndarray
    periods: Positions
    horizon_months: int

    @classmethod
    def of(cls, basis: Trailing, cases: Cases) -> Self:
        """Build a sample of the filings with equity: the others' top grade is a rule, not a fit."""
        values = factor_values(basis)
        usable = (values[EQUITY_RATIO] > 0) & (values.count(axis="columns") >= MIN_KNOWN_FACTORS)
        filings = basis.statements.filings[["company", "period"]].assign(row=np.arange(len(values)))
        found = filings[usable].merge(cases.frame[["company", "period", "distressed"]])
        return cls(
            values.iloc[found["row"].to_numpy()].reset_index(drop=True),
            found["distressed"].to_numpy(bool),
            found["company"].to_numpy(object),
            found["period"].to_numpy(np.intp),
            cases.horizon_months,
        )

    @property
    def distressed_companies(self) -> int:
        return len(pd.unique(self.companies[self.distressed]))

    @property
    def sound_companies(self) -> int:
        return len(pd.unique(self.companies)) - self.distressed_companies

    @property
    def is_enough(self) -> bool:
        return min(self.distressed_companies, self.sound_companies) >= MIN_EVENTS


@dataclass(frozen=True)
class Refit:
    """A fit to a whole sample, which carries its cross-validated evidence.

    `default` is how the shipped model does on that sample. `lead` is the cross-validated AUC minus
    the default's, on the cases that both score.
    """

    model: RiskModel
    default: Evidence
    lead: Estimate | None


def train(sample: Sample, seed: int = DEFAULT_SEED) -> Refit:
    """Fit and cross-validate a model.

    `seed` draws the folds, and does not affect the parameters.
    """
    scores, grades = cross_validate(sample, seed)
    model = fit(sample.values, sample.distressed, sample.companies)
    rival = risk_scores(sample.values, default_model())
    return Refit(
        replace(model, evidence=_evidence(sample, scores, grades)),
        _evidence(sample, rival, grades_of(rival, default_model())),
        auc_lead(scores, rival, sample.distressed, sample.companies),
    )


def cross_validate(sample: Sample, seed: int = DEFAULT_SEED) -> tuple[Floats, Floats]:
    """Return each row's score and grade, from a fit that saw no filing of its company."""
    if not sample.is_enough:
        raise MistakeError(
            _(
                "A fit needs %(needed)s companies that fell into distress and as many that did "
                "not. There are %(distressed)s and %(sound)s."
            ),
            needed=MIN_EVENTS,
            distressed=sample.distressed_companies,
            sound=sample.sound_companies,
        )
    folds = draw_folds(sample.companies, sample.distressed, seed)
    scores, grades = np.full((2, len(folds)), np.nan)
    for held in (folds == fold for fold in range(FOLDS)):
        model = fit(sample.values[~held], sample.distressed[~held], sample.companies[~held])
        scores[held] = risk_scores(sample.values[held], model)
        grades[held] = grades_of(scores[held], model)
    return scores, grades


def draw_folds(companies: np.ndarray, distressed: Flags, seed: int) -> Positions:
    """Assign each company whole to one fold, spreading the distressed ones evenly."""
    codes, distinct = pd.factorize(companies, sort=True)
    ever_distressed = np.bincount(codes, distressed) > 0
    order = np.lexsort((np.random.default_rng(seed).random(len(distinct)), ever_distressed))
    return (np.argsort(order) % FOLDS)[codes]


def _evidence(sample: Sample, scores: Floats, grades: Floats) -> Evidence:
    scored, distressed = ~np.isnan(scores), sample.distressed
    return Evidence(
        cases=int(scored.sum()),
        companies=len(pd.unique(sample.companies[scored])),
        events=int(distressed[scored].sum()),
        first_period=period_code(int(sample.periods.min())),
        last_period=period_code(int(sample.periods.max())),
        horizon_months=sample.horizon_months,
        auc=_rounded(auc(scores, distressed, sample.companies)),
        grades=grade_records(grades, distressed),
    )


def grade_records(grades: Floats, distressed: Flags) -> tuple[GradeRecord, ...]:
    return tuple(
        GradeRecord(grade, int((grades == grade).sum()), int(distressed[grades == grade].sum()))
        for grade in GRADES
    )


def _rounded(estimate: Estimate | None) -> Estimate | None:
    """Round an estimate, so that another machine's last bits do not change the file."""
    if estimate is None:
        return None
    low, high = (None if end is None else round(end, 4) for end in (estimate.low, estimate.high))
    return Estimate(round(estimate.value, 4), low, high)
