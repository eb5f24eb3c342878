"""Compares the results that each method gave at the time with what followed."""

import numpy as np
import pandas as pd

from companies.statements.frames import Flags, Floats
from companies.statements.notices import gettext_noop as _
from companies.statements.periods import QUARTERS_IN_YEAR, period_code, period_from_code
from diagnostics.methods.backtest.cases import MONTHS_IN_QUARTER, Cases, own_filings
from diagnostics.methods.backtest.contenders import CONTENDERS
from diagnostics.methods.backtest.report import Backtest, Duel, MethodResult
from diagnostics.methods.contract import Contender
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.numerics import denoised
from diagnostics.methods.risk.method import RISK_SCORE
from diagnostics.methods.risk.model import RiskModel
from diagnostics.methods.risk.training import grade_records
from diagnostics.methods.roc import auc, auc_lead, roc_curve

# A method that scores fewer of the cases would leave the others little in common.
MIN_COMMON_COVERAGE = 0.5


def backtest(results: pd.DataFrame, cases: Cases, model: RiskModel) -> Backtest:
    """Test every method on the cases.

    `results` are a diagnosis's, and `model` is the one that gave their risk scores.
    """
    require_both_outcomes(cases)
    trial = _Trial(results, cases.frame)
    frame, distressed = cases.frame, trial.distressed
    scored = {key: ~np.isnan(scores) for key, scores in trial.scores.items()}
    broad = tuple(key for key, rows in scored.items() if rows.mean() >= MIN_COMMON_COVERAGE)
    common = np.all([scored[key] for key in broad], axis=0) if broad else distressed & False
    return Backtest(
        derived=cases.derived,
        horizon_months=cases.horizon_months,
        first_period=period_code(int(frame["period"].min())),
        last_period=period_code(int(frame["period"].max())),
        cases=len(frame),
        companies=frame["company"].nunique(),
        events=int(distressed.sum()),
        distressed_companies=frame.loc[distressed, "company"].nunique(),
        left_out=cases.left_out,
        training_overlap=_training_overlap(frame["period"], model),
        common_methods=broad,
        common_cases=int(common.sum()),
        common_events=int(distressed[common].sum()),
        methods=tuple(trial.judge(c, common & (key in broad)) for key, c in CONTENDERS.items()),
        grades=grade_records(trial.history["risk_grade"].to_numpy(float)[trial.rows], distressed),
    )


def require_both_outcomes(cases: Cases) -> None:
    count, events = len(cases.frame), int(cases.frame["distressed"].sum())
    months = cases.horizon_months
    if not count and cases.derived:
        template = _(
            "No filing with positive equity is followed for %(months)s months. "
            "Add later filings, give outcomes, or shorten the horizon."
        )
        raise MistakeError(template, months=months)
    if not count:
        template = _(
            "No outcome has a filing of its company in the %(months)s months before it. "
            "An outcome's period is when it was observed, so it must be later than the filing's."
        )
        raise MistakeError(template, months=months)
    if not events and cases.derived:
        template = _(
            "No company lost its equity within %(months)s months of a filing, so there was nothing "
            "to warn of. Test more companies, or give outcomes of your own, such as defaults."
        )
        raise MistakeError(template, months=months)
    if events in (0, count):
        template = _(
            "Distressed and sound cases are both needed. Distressed: %(events)s of %(cases)s."
        )
        raise MistakeError(template, events=events, cases=count)


class _Trial:
    """Scores the methods on the cases.

    `history` is every filing in order, and `rows` are the cases' positions in it.
    """

    def __init__(self, results: pd.DataFrame, cases: pd.DataFrame) -> None:
        key = ["company", "period"]
        self.history = own_filings(results).sort_values(key, ignore_index=True)
        places = self.history[key].assign(row=self.history.index)
        self.rows = cases.merge(places, how="left", validate="1:1")["row"].astype(int).to_numpy()
        self.cases, self.distressed = cases, cases["distressed"].to_numpy()
        self.companies = pd.factorize(cases["company"])[0]
        self.scores = {
            name: denoised(each.score(self.history).to_numpy(float)[self.rows])
            for name, each in CONTENDERS.items()
        }

    def judge(self, contender: Contender, common: Flags) -> MethodResult:
        scores, distressed = self.scores[contender.key], self.distressed
        ever_warns = contender.warns(self.history).to_numpy(bool)
        scored, warns = ~np.isnan(scores), ever_warns[self.rows]
        return MethodResult(
            key=contender.key,
            cases=int(scored.sum()),
            events=int(distressed[scored].sum()),
            auc=auc(scores, distressed, self.companies),
            roc=roc_curve(scores, distressed),
            warnings=int(warns[scored].sum()),
            caught=_share(warns[scored & distressed]),
            false_alarms=_share(warns[scored & ~distressed]),
            precision=_share(distressed[scored & warns]),
            lead_months=self._lead_months(ever_warns),
            common_auc=auc(np.where(common, scores, np.nan), distressed, self.companies),
            against_risk=None if contender.key == RISK_SCORE else self._against_risk_score(scores),
        )

    def _against_risk_score(self, scores: Floats) -> Duel | None:
        both = ~np.isnan(scores) & ~np.isnan(self.scores[RISK_SCORE])
        theirs, ours = scores[both], self.scores[RISK_SCORE][both]
        truth = self.distressed[both], self.companies[both]
        their_auc, our_auc = auc(theirs, *truth), auc(ours, *truth)
        lead = auc_lead(ours, theirs, *truth)
        if not (their_auc and our_auc and lead):
            return None
        return Duel(int(both.sum()), int(truth[0].sum()), their_auc.value, our_auc.value, lead)

    def _lead_months(self, warns: Flags) -> float | None:
        """Return the median months from the start of a warning to the distress that followed.

        Only warnings that still stood at the last case before the distress count.
        """
        periods, companies = self.history["period"].to_numpy(), self.history["company"]
        adjoins = companies.eq(companies.shift()).to_numpy() & (
            periods - np.roll(periods, 1) <= QUARTERS_IN_YEAR
        )
        continues = warns & np.roll(warns, 1) & adjoins
        since = periods[np.maximum.accumulate(np.where(continues, 0, np.arange(len(warns))))]
        is_last = ~self.cases.duplicated(["company", "distressed", "outcome_period"], keep="last")
        warned = self.distressed & is_last.to_numpy() & warns[self.rows]
        quarters = self.cases["outcome_period"].to_numpy()[warned] - since[self.rows[warned]]
        return float(np.median(quarters)) * MONTHS_IN_QUARTER if warned.any() else None


def _share(flags: Flags) -> float | None:
    return float(flags.mean()) if len(flags) else None


def _training_overlap(periods: pd.Series, model: RiskModel) -> int:
    """Count the cases from the model's training periods: it keeps no list of its companies."""
    if model.evidence is None:
        return 0
    first, last = map(period_from_code, (model.evidence.first_period, model.evidence.last_period))
    return int(periods.between(first, last).sum())
