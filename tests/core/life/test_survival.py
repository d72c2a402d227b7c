import numpy as np
import pytest
from scipy import stats

from core.life import Lives, Weibull, kaplan_meier


def test_kaplan_meier_and_greenwood_agree_with_scipy(observe):
    lives = observe(watch=140)
    time = np.ceil(lives.time / 5)
    steps = kaplan_meier(Lives.of(time, lives.failed))
    peer = stats.ecdf(stats.CensoredData.right_censored(time, ~lives.failed)).sf
    assert steps.reliability == pytest.approx(peer.evaluate(steps.age))
    band = peer.confidence_interval(0.9, method="log-log")
    assert steps.band[0][:-1] == pytest.approx(band.low.evaluate(steps.age[:-1]))
    assert steps.band[1][:-1] == pytest.approx(band.high.evaluate(steps.age[:-1]))


def test_a_unit_is_at_risk_only_once_it_has_entered():
    steps = kaplan_meier(Lives.of([2, 5, 6, 9], [True, True, True, False], entry=[0, 0, 2, 5], count=[1, 2, 1, 3]))
    assert steps.reliability == pytest.approx(np.cumprod([2 / 3, 1 / 3, 3 / 4]))
    assert steps.at(np.array([1.0, 2, 100])) == pytest.approx([1, 2 / 3, 1 / 6])


def test_a_lone_early_failure_does_not_end_the_curve():
    steps = kaplan_meier(Lives.of([1, 12, 14, 16, 18], entry=[0, 10, 10, 10, 10]))
    assert steps.start == 10
    assert steps.reliability == pytest.approx([0.75, 0.5, 0.25, 0])
    assert np.isfinite(steps.band).all()


def test_turnbull_on_single_inspections_is_isotonic_regression():
    # Of 10 units seen at each age, 2, 6, 4 and 9 had failed: the two in the wrong order are pooled.
    ages, failed = [1, 2, 3, 4], np.array([2, 6, 4, 9])
    lives = Lives.of([0] * 4 + ages, [True] * 4 + [False] * 4, upper=ages * 2, count=[*failed, *(10 - failed)])
    steps = kaplan_meier(lives)
    assert steps.method == "turnbull"
    assert steps.at(np.array(ages, float)) == pytest.approx([0.8, 0.5, 0.5, 0.1], abs=1e-4)


def test_turnbull_finds_the_law_through_late_entries(observe):
    ages = np.array([50.0, 100, 150])
    steps = kaplan_meier(observe(units=1500, late=100, watch=150, inspected=25))
    assert steps.at(ages) == pytest.approx(Weibull(2.2, 100).reliability(ages), abs=0.035)


def test_without_failures_the_curve_stays_at_one():
    assert kaplan_meier(Lives.of([4], [False])).at(9.0) == 1
