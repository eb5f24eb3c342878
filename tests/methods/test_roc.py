from math import inf, nan

import numpy as np
import pytest
from scipy.special import logit
from scipy.stats import mannwhitneyu

from diagnostics.methods.roc import Estimate, auc, auc_lead, roc_curve


def noisy(count, seed=0):
    random = np.random.default_rng(seed)
    distressed = random.random(count) < 0.3
    return np.round(distressed + random.normal(size=count), 1), distressed, np.arange(count)


def test_ties_count_half_and_a_row_without_a_score_not_at_all():
    scores, distressed = np.array([inf, 2, 2, 1, -inf, nan]), np.array([1, 1, 0, 0, 0, 1], bool)
    assert auc(scores, distressed, np.arange(6)) == Estimate(pytest.approx(5.5 / 6))
    assert roc_curve(scores, distressed) == ((0, 0), (0, 0.5), (0.3333, 1), (0.6667, 1), (1, 1))


def test_one_kind_of_outcome_gives_nothing():
    scores, distressed = np.array([1, 2, nan]), np.array([False, False, True])
    assert auc(scores, distressed, np.arange(3)) is None
    assert roc_curve(scores, distressed) == ()


def test_a_perfect_score_claims_no_interval():
    assert auc(np.arange(20.0), np.arange(20) > 9, np.arange(20)) == Estimate(1.0)


def test_the_area_and_the_intervals_agree_with_scipy_and_a_bootstrap():
    scores, distressed, companies = noisy(400)
    rival = scores + np.random.default_rng(1).normal(size=400)

    def area(values, rows):
        bad, good = values[rows][distressed[rows]], values[rows][~distressed[rows]]
        return (np.sign(bad[:, None] - good).mean() + 1) / 2

    draws = np.random.default_rng(2).integers(400, size=(1500, 400))
    ours, theirs = (np.array([area(each, rows) for rows in draws]) for each in (scores, rival))
    found, lead = auc(scores, distressed, companies), auc_lead(scores, rival, distressed, companies)
    pairs = distressed.sum() * (~distressed).sum()
    assert found.value == pytest.approx(
        mannwhitneyu(scores[distressed], scores[~distressed]).statistic / pairs
    )
    assert lead.value == pytest.approx(area(scores, companies) - area(rival, companies))
    assert logit(found.high) - logit(found.low) == pytest.approx(3.92 * logit(ours).std(), 0.06)
    assert lead.high - lead.low == pytest.approx(3.92 * (ours - theirs).std(), 0.06)


def test_repeating_each_companys_row_does_not_narrow_the_interval():
    once = noisy(200)
    often = auc(*(np.repeat(column, 12) for column in once))
    assert vars(often) == pytest.approx(vars(auc(*once)))


def test_a_thinned_curve_keeps_its_ends_and_its_area():
    _scores, distressed, companies = noisy(20_000)
    scores = (distressed + np.random.default_rng(3).normal(size=20_000)).clip(min=0.7)
    curve = np.array(roc_curve(scores, distressed))
    assert len(curve) < 120
    assert curve[[0, -1]].tolist() == [[0, 0], [1, 1]]
    area = auc(scores, distressed, companies).value
    assert np.trapezoid(curve[:, 1], curve[:, 0]) == pytest.approx(area, abs=1e-3)
