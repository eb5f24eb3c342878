from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import mannwhitneyu

from benchmarks.risk_score import Rosstat, polish_firms
from companies.statements.periods import make_period
from config.cli import main
from diagnostics.methods.backtest.cases import derived_cases
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.risk.factors import FACTORS
from diagnostics.methods.risk.fitting import fit
from diagnostics.methods.risk.model import default_model
from diagnostics.methods.risk.scoring import risk_scores
from diagnostics.methods.risk.training import Sample, cross_validate, draw_folds, train
from diagnostics.methods.risk.validation import validate_risk
from diagnostics.methods.settings.documents import load_methodology
from tests.support.builders import fated, read


def area(scores, distressed):
    scores, distressed = np.asarray(scores), np.asarray(distressed)
    bad, good = scores[distressed], scores[~distressed]
    return mannwhitneyu(bad, good).statistic / len(bad) / len(good)


def invented(count, log_odds, seed=0):
    random = np.random.default_rng(seed)
    values = pd.DataFrame({key: random.uniform(0.01, 1, count) for key in FACTORS})
    distressed = random.random(count) < expit(np.asarray(log_odds(values)))
    return Sample(values, distressed, np.arange(count), np.full(count, make_period(2020)), 24)


def fitted(sample):
    return fit(sample.values, sample.distressed, sample.companies)


def most_points(model):
    return {shape.factor: shape.max_points for shape in model.shapes}


def test_the_fit_finds_the_factors_that_matter_in_their_proportions():
    sample = invented(20_000, lambda v: 1 - 4 * v["roa"] - 2 * v["equity_ratio"])
    model = fitted(sample)
    points = most_points(model)
    assert points.pop("roa") / (for_equity := points.pop("equity_ratio")) == pytest.approx(2, 0.15)
    assert max(points.values()) < for_equity / 5
    truth = -4 * sample.values["roa"] - 2 * sample.values["equity_ratio"]
    assert np.corrcoef(truth, risk_scores(sample.values, model))[0, 1] > 0.98


@pytest.mark.parametrize("seed", range(4))
def test_even_data_that_says_the_opposite_gives_a_valid_model(seed):
    validate_risk(fitted(invented(100, lambda v: 6 * v["equity_ratio"] - 3, seed)))


def test_a_sample_of_nearly_identical_firms_gives_a_valid_model():
    sample = invented(100, lambda v: 0 * v["roa"])
    sample.values.iloc[2:] = 1.0
    validate_risk(fitted(sample))


def test_blanks_that_give_the_label_away_teach_nothing():
    sample = invented(3000, lambda v: 0 * v["roa"] - 1)
    sample.values.loc[sample.distressed, "current_ratio"] = np.nan
    scores, _grades = cross_validate(sample)
    assert area(scores, sample.distressed) == pytest.approx(0.5, abs=0.04)


def test_repeating_a_companys_filing_adds_no_confidence():
    once = invented(400, lambda v: 1 - 4 * v["roa"])
    rows = np.repeat(np.arange(400), 5)
    often = fit(once.values.iloc[rows], once.distressed[rows], rows)
    assert most_points(often) == pytest.approx(most_points(fitted(once)), abs=0.5)


def test_folds_keep_a_company_whole_and_share_out_the_events():
    companies = np.tile(np.arange(200), 3)
    distressed = np.arange(600) < 40
    folds = draw_folds(companies, distressed, seed=1)
    assert (folds.reshape(3, 200) == folds[:200]).all()
    assert np.bincount(folds[distressed]).tolist() == [4] * 10
    assert (folds == draw_folds(companies, distressed, seed=1)).all()
    assert (folds != draw_folds(companies, distressed, seed=2)).any()


def test_a_companys_outcome_has_no_say_in_its_cross_validated_score(monkeypatch):
    monkeypatch.setattr(
        "diagnostics.methods.risk.training.draw_folds", lambda companies, *_: companies % 10
    )
    sample = invented(300, lambda v: 1 - 4 * v["roa"])
    held = sample.companies % 10 == 0
    before = cross_validate(sample)[0]
    after = cross_validate(replace(sample, distressed=sample.distressed ^ held))[0]
    assert (before == after)[held].all()
    assert (before != after)[~held].any()


def test_the_minimum_counts_companies_and_not_filings():
    sample = invented(600, lambda v: 0 * v["roa"])
    companies = np.arange(600) // 3
    with pytest.raises(MistakeError, match=r"needs 30 companies.* are 29 and 171"):
        train(replace(sample, companies=companies, distressed=companies < 29))


def test_a_refit_on_four_totals_drops_the_other_factors_and_reports_beside_the_default():
    rows = fated(400)
    histories = Histories(read(rows).statements, Methodology())
    cases = derived_cases(
        pd.DataFrame(histories.own_results).assign(period=pd.col("filing_period"))
    )
    refit = train(Sample.of(histories.trailing, cases))
    model, default = refit.model, refit.default
    validate_risk(model)
    assert "current_ratio" not in most_points(model)
    failed = [row["equity"] < 0 for row in rows[1::2]]
    for evidence in (model.evidence, default):
        assert (evidence.cases, evidence.events) == (400, sum(failed))
        assert (evidence.last_period, evidence.horizon_months) == ("2020Q4", 24)
    shipped = area(histories.own_results["risk_score"][::2], failed)
    assert default.auc.value == pytest.approx(shipped, abs=1e-4)
    assert refit.lead.value == pytest.approx(model.evidence.auc.value - shipped, abs=1e-4)
    best_possible = area([-r["equity"] - 2 * r["net_profit"] for r in rows[::2]], failed)
    assert model.evidence.auc.value == pytest.approx(best_possible, abs=0.04)


def test_the_command_reproduces_the_shipped_model(real_data, tmp_path):
    files = [real_data / "rosstat-2013.csv", "--outcomes", real_data / "rosstat-2015-outcomes.csv"]
    output = tmp_path / "methodology.json"
    assert main(["train-risk", *map(str, files), "--as-methodology", "--output", str(output)]) == 0
    trained, shipped = load_methodology(output.read_bytes()).risk, default_model()
    for ours, theirs in zip(trained.shapes, shipped.shapes, strict=True):
        assert (ours.factor, ours.knots) == (theirs.factor, theirs.knots)
        assert (*ours.points, ours.typical) == pytest.approx(
            (*theirs.points, theirs.typical), abs=0.11
        )
    assert trained.grade_bounds == shipped.grade_bounds
    assert trained.evidence.grades == shipped.evidence.grades
    assert trained.evidence.auc.value == pytest.approx(shipped.evidence.auc.value, abs=2e-4)
    assert (shipped.evidence.cases, shipped.evidence.events) == (5162, 254)


def lead(firms, rival):
    truth = firms["distressed"]
    return area(firms["risk_score"], truth) - area(-firms[rival], truth)


def test_in_cross_validation_it_beats_altman_and_the_equity_ratio(real_data):
    firms = Rosstat.load(real_data).cross_validated()
    industrial, rest = firms[firms["industrial"]], firms[~firms["industrial"]]
    assert lead(industrial, "altman_z2") >= 0.07
    assert lead(rest, "altman_z2") >= 0.04
    assert min(lead(industrial, "equity_ratio"), lead(rest, "equity_ratio")) > 0


def test_it_beats_altman_on_polish_bankruptcies(real_data):
    firms = polish_firms(real_data)
    assert lead(firms, "altman_z2") >= 0.03
    assert set(firms.loc[firms["equity_ratio"] < 0, "risk_grade"]) == {5}
