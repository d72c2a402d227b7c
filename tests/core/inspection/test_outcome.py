import math

import numpy as np
import pytest
from scipy import integrate

from benchmarks.inspection_checks import play
from core.inspection import ConstantRisk, DelayTime, InspectionCosts, Limits, Listed, evaluate
from core.life import Exponential, Gamma, Lognormal, Weibull

COSTS = InspectionCosts(inspection=2, preventive=20, corrective=200, downtime=6, setup=9)
LAWS = [
    (Weibull(2.0, 100.0), Weibull(1.5, 40.0)),
    (Weibull(0.6, 80.0), Gamma(0.7, 30.0)),
    (Lognormal(4.5, 0.15), Weibull(3.0, 10.0, 5.0)),
    (Weibull(0.8, 40.0, 60.0), Lognormal(2.0, 1.2)),
]


@pytest.mark.parametrize("hidden", [True, False])
@pytest.mark.parametrize("detection", [1.0, 0.55])
@pytest.mark.parametrize("laws", LAWS)
def test_every_figure_agrees_with_an_event_simulation(laws, detection, hidden):
    model = DelayTime(*laws, detection, hidden)
    for schedule in (Listed.of([50, 58, 90, 105]), ConstantRisk(laws[0], 0.3)):
        outcome, played = evaluate(model, schedule), play(model, schedule, 40_000, np.random.default_rng(5))
        computed = (outcome.failure_probability, outcome.inspections, outcome.cycle_length, outcome.downtime)
        for figure, sample in zip(computed, played, strict=True):
            assert figure == pytest.approx(sample.mean(), abs=4 * sample.std() / math.sqrt(len(sample)) + 1e-4)
        rate, error = played.cost_rate(COSTS)
        assert outcome.cost_rate(COSTS) == pytest.approx(rate, abs=4 * error)


@pytest.mark.parametrize("period", [1e-3, 0.7, 25.0, 4000.0])
def test_exponential_laws_match_their_closed_form_at_any_density(period):
    onset, delay = 1 / 100, 1 / 30
    appears = -math.expm1(-onset * period)
    failure = 1 - onset * (math.exp(-onset * period) - math.exp(-delay * period)) / (delay - onset) / appears
    outcome = evaluate(DelayTime(Exponential(100.0), Exponential(30.0)), Listed.of([period]))
    assert outcome.inspections == pytest.approx(1 / appears, rel=1e-5)
    assert outcome.cycle_length == pytest.approx(period / appears, rel=1e-5)
    assert outcome.failure_probability == pytest.approx(failure, rel=1e-4)


@pytest.mark.parametrize(("onset", "delay"), LAWS)
def test_the_integrals_match_adaptive_quadrature(onset, delay):
    schedule = ConstantRisk(onset, 0.6)
    edges = np.append(0, schedule.first(20))

    def total(of_wait):
        """Over the onset's probability, in which its density is flat."""

        def at(share, end):
            return float(of_wait(max(end - float(onset.quantile(share)), 0.0)))

        shares = onset.failure_probability(edges)
        return sum(integrate.quad(at, shares[i], shares[i + 1], args=(edges[i + 1],))[0] for i in range(20))

    outcome = evaluate(DelayTime(onset, delay), schedule)
    assert outcome.failure_probability == pytest.approx(total(delay.failure_probability), rel=1e-4)
    assert outcome.downtime == pytest.approx(total(lambda wait: wait - delay.mean_uptime(wait)), rel=1e-4)


def test_a_long_tail_taken_as_an_integral_equals_its_sum():
    model = DelayTime(Lognormal(3.0, 0.8), Weibull(2.0, 3.0), detection=0.9)
    short, full = evaluate(model, Listed.of([1.0])), evaluate(model, Listed.of(np.arange(1.0, 5000)))
    assert short.cost_rate(COSTS) == pytest.approx(full.cost_rate(COSTS), rel=1e-6)


def test_constant_risk_keeps_its_rule_where_no_limit_binds():
    onset = Weibull(2.5, 100.0)
    times = np.append(0, ConstantRisk(onset, 0.1).within(Limits(4, 25)).first(60))
    wanted = onset.age_at(onset.cumulative_hazard(times[:-1]) - math.log(0.9)) - times[:-1]
    assert np.diff(times) == pytest.approx(wanted.clip(4, 25))
    assert wanted.min() < 4 and wanted.max() > 25


def test_availability_counts_hidden_failures_and_repairs():
    model, schedule = DelayTime(*LAWS[0]), Listed.of([60.0])
    played = play(model, schedule, 40_000, np.random.default_rng(2))
    share = (played.length - played.downtime).sum() / (played.length + np.where(played.failed, 8, 2)).sum()
    assert evaluate(model, schedule).availability(8, 2) == pytest.approx(share, abs=0.003)
