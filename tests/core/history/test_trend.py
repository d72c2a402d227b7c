import numpy as np
import pytest

from core.history.history import History, Mark
from core.history.trend import laplace_test, mean_cumulative_failures, runs_of
from core.plant.records import Event


def history(failures, *watched, replaced=()):
    marks = [Mark(time, "failure", Event("M")) for time in failures]
    marks += [Mark(time, "replacement", Event("M")) for time in replaced]
    return History("day", tuple(sorted(marks)), watched, watched[-1][1])


def trend(*histories):
    return laplace_test(runs_of(histories))


def test_the_score_is_laplaces():
    times = [50, 70, 80, 88, 94, 97]
    found = trend(history(times, (0, 100)))
    assert found.score == pytest.approx((np.mean(times) - 50) / (100 / np.sqrt(12 * 6)))
    assert trend(history([100 - time for time in times], (0, 100))).score == pytest.approx(-found.score)


def test_failures_that_bound_the_window_are_no_evidence():
    assert trend(history([0, 20, 30, 60, 90, 100], (0, 100))) == trend(history([20, 30, 60, 90], (0, 100)))
    assert trend(history([20, 30, 60, 100], (0, 100))) is None


def test_a_hole_in_the_log_is_not_a_quiet_spell():
    assert trend(history([10, 40, 1010, 1040], (0, 50), (1000, 1050))).score == pytest.approx(0)


def test_machines_at_different_steady_rates_make_no_trend_together():
    busy, calm = history(np.arange(0.5, 50), (0, 50)), history(np.arange(25, 500, 50), (0, 500))
    assert trend(busy, calm).score == pytest.approx(0)


@pytest.mark.parametrize(("shape", "direction"), [(2, "worsening"), (1, "steady"), (0.5, "improving")])
def test_a_power_law_is_given_its_direction(shape, direction):
    times = np.sort(np.random.default_rng(0).random(60)) ** (1 / shape)
    assert trend(history(times, (0, 1))).direction == direction


def test_bursts_fool_laplace_but_not_the_verdict():
    random = np.random.default_rng(0)
    trends = [trend(history(t[:-1], (0, t[-1]))) for t in np.cumsum(random.weibull(0.5, (300, 60)), axis=1)]
    assert np.mean([found.p_value < 0.05 for found in trends]) > 0.25
    assert np.mean([found.direction != "steady" for found in trends]) < 0.09


def test_the_mean_counts_only_the_machines_being_watched():
    curve = mean_cumulative_failures(runs_of([history([2, 8], (0, 10)), history([2, 4], (0, 5)), history([], (3, 10))]))
    assert curve.time == pytest.approx([2, 4, 8])
    assert curve.mean == pytest.approx(np.cumsum([2 / 2, 1 / 3, 1 / 2]))
    assert mean_cumulative_failures(runs_of([history([], (0, 5))])) is None


def test_the_band_widens_for_unlike_machines():
    counts = np.array([1, 2, 30, 3, 24])
    curve = mean_cumulative_failures(runs_of([history(np.linspace(0.1, 0.9, n), (0, 1)) for n in counts]))
    error = counts.std() / np.sqrt(5)
    assert curve.high[-1] == pytest.approx(12 * np.exp(1.644854 * error / 12))
    alone = mean_cumulative_failures(runs_of([history(range(1, 10), (0, 10))]))
    assert alone.low[-1] == pytest.approx(9 / np.exp(1.644854 / 3))


def test_a_replacement_starts_a_new_run():
    runs = runs_of([history([30, 45, 70, 95], (0, 100), replaced=[50])], from_renewal=True)
    assert [(run.failures.tolist(), run.ends[-1]) for run in runs] == [([30, 45], 50), ([20, 45], 50)]
