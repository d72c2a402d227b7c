import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

from core.reasons import InputError
from core.studies import solve
from report.reasons import say

WEARING = {"law": "weibull", "shape": 2.5, "scale": 1000.0}
COSTS = {"corrective": 5000, "preventive": 1000}
BAGGER = {
    "life": {"shape": 1.6, "scale": 212.0},
    "costs": {"corrective": 47_000, "preventive": 2_350_000, "overhaul": 30_000_000},
}
TERMS = {
    "age": {},
    "block": {},
    "block_no_repair": {},
    "minimal_repair": {},
    "overhaul": {"repair": {"model": "kijima2", "rho": 0.5}},
    "imperfect": {"effect": {"model": "brown_proschan", "p": 0.7}, "max_cycles": 6},
}


def study(policy, life=WEARING, costs=COSTS, **terms):
    return solve({"kind": "policy", "policy": policy, "life": life, "costs": costs, **terms})


@pytest.mark.parametrize(
    ("life", "law"),
    [
        ({"shape": 1.3, "scale": 2e-4}, stats.weibull_min(1.3, scale=2e-4)),
        ({"shape": 40, "scale": 3e7}, stats.weibull_min(40, scale=3e7)),
        ({"shape": 2, "scale": 5, "location": 300}, stats.weibull_min(2, loc=300, scale=5)),
        ({"law": "lognormal", "mu": 6, "sigma": 0.5}, stats.lognorm(0.5, scale=math.exp(6))),
        ({"law": "gamma", "shape": 4, "scale": 25}, stats.gamma(4, scale=25)),
    ],
)
def test_age_replacement_meets_its_optimality_condition(life, law):
    def excess(age):
        uptime = law.ppf(0) + integrate.quad(law.sf, law.ppf(0), age)[0]
        return law.pdf(age) / law.sf(age) * uptime - law.cdf(age) - 1000 / 4000

    period = optimize.brentq(excess, law.ppf(1e-9), law.ppf(0.9), xtol=1e-14)
    answer = study("age", life)
    assert answer["period"] == pytest.approx(period, rel=1e-5)
    assert answer["cost_rate"] == pytest.approx(4000 * law.pdf(period) / law.sf(period), rel=1e-5)
    assert answer["run_to_failure_cost_rate"] == pytest.approx(5000 / law.mean())


def test_a_failure_free_period_puts_the_optimum_on_its_corner():
    assert study("age", {"shape": 0.8, "scale": 100, "location": 400})["period"] == pytest.approx(400, rel=1e-5)


@pytest.mark.parametrize(("shape", "ratio"), [(1.02, 500.0), (1.6, 0.2), (9.0, 1e-5)])
def test_minimal_repair_has_its_closed_form(shape, ratio):
    answer = study("minimal_repair", {"shape": shape, "scale": 7.0}, {"corrective": 1, "preventive": ratio})
    assert answer["period"] == pytest.approx(7 * (ratio / (shape - 1)) ** (1 / shape), rel=1e-5)


def test_block_replacement_of_an_erlang_life_has_its_closed_form():
    period = optimize.brentq(lambda t: special.gammainc(2, 2 * t) / 4 - 0.2, 0.01, 50)
    assert study("block", {"law": "gamma", "shape": 2, "scale": 1})["period"] == pytest.approx(period, rel=1e-4)


@pytest.mark.parametrize(
    ("policy", "life", "costs", "rate"),
    [
        ("age", {"law": "exponential", "scale": 100}, COSTS, 50),
        ("age", {"shape": 0.5, "scale": 100}, COSTS, 25),
        ("age", {"shape": 2, "scale": 100}, {"corrective": 10, "preventive": 10}, 0.1 / math.gamma(1.5)),
        ("age", {"law": "lognormal", "mu": 0, "sigma": 1.5}, COSTS, 5000 / math.exp(1.125)),
        ("block", {"shape": 0.5, "scale": 100}, COSTS, 25),
        ("block", {"law": "gamma", "shape": 2, "scale": 1}, {"corrective": 10, "preventive": 3}, 5),
        ("block_no_repair", WEARING, COSTS | {"downtime": 0.5}, 0.5),
        ("minimal_repair", {"shape": 1, "scale": 100}, COSTS, 50),
        ("minimal_repair", {"shape": 0.8, "scale": 100}, COSTS, 0),
        ("minimal_repair", {"shape": 0.99, "scale": 100}, COSTS, 0),
        ("minimal_repair", {"law": "gamma", "shape": 0.6, "scale": 100}, COSTS, 50),
        ("minimal_repair", {"law": "lognormal", "mu": 3, "sigma": 1.2}, COSTS, 0),
    ],
)
def test_where_no_period_pays_the_rate_is_that_of_running_to_failure(policy, life, costs, rate):
    answer = study(policy, life, costs)
    assert (answer["period"], answer["cost_rate"]) == (None, pytest.approx(rate, rel=1e-5))


@pytest.mark.parametrize("policy", ["age", "block", "minimal_repair"])
def test_a_discount_makes_no_period_pay_without_wear(policy):
    costs = {"corrective": 350, "preventive": 1}
    assert study(policy, {"shape": 0.4, "scale": 100}, costs, discount_rate=0.0003)["period"] is None


def test_a_hazard_that_falls_again_in_old_age_does_not_hide_the_optimum():
    law = stats.lognorm(0.3, scale=100)
    exact = optimize.minimize_scalar(lambda t: (1000 - 5000 * law.logsf(t)) / t, bounds=(10, 200))
    answer = study("minimal_repair", {"law": "lognormal", "mu": math.log(100), "sigma": 0.3})
    assert answer["period"] == pytest.approx(exact.x, rel=1e-5)


@pytest.mark.parametrize(
    ("effect", "period", "rate"),
    [
        ({"model": "arithmetic", "delta": 0.00209}, 1460.64, 5881.17),
        ({"model": "geometric", "alpha": 0.93}, 2385.17, 4173),
    ],
)
def test_the_sugar_bagger_gives_its_published_figures(effect, period, rate):
    answer = study("imperfect", **BAGGER, effect=effect, cycles=20)
    assert (answer["period"], answer["cost_rate"]) == pytest.approx((period, rate), rel=1e-5)


def test_an_answer_on_a_bound_says_so():
    terms = BAGGER | {"effect": {"model": "geometric", "alpha": 0.93}}
    free, kept = study("imperfect", **terms), study("imperfect", **terms, max_life=9125)
    assert (free["cycles"], free["on_bounds"]) == (30, ["max_cycles"])
    assert (kept["cycles"], kept["period"], kept["on_bounds"]) == (1, 9125, ["max_life"])


def test_a_list_of_drops_bounds_the_number_of_services():
    costs = {"corrective": 2000, "preventive": 100, "overhaul": 6000}
    listed = study("imperfect", costs=costs, effect={"model": "arithmetic", "delta": [0.002] * 3})
    assert listed == study("imperfect", costs=costs, effect={"model": "arithmetic", "delta": 0.002}, max_cycles=4)


def test_limits_shorten_the_period_only_when_they_bind():
    free = study("age")
    assert study("age", max_period=300)["period"] == 300
    assert study("age", max_period=600)["period"] == pytest.approx(free["period"], rel=1e-5)
    safe = study("age", min_reliability=0.95)
    assert safe["period"] == pytest.approx(1000 * (-math.log(0.95)) ** 0.4)
    assert (safe["on_bounds"], safe["reliability"]) == (["min_reliability"], pytest.approx(0.95))


def test_the_best_availability_is_the_best_cost_with_stops_for_prices():
    stops = {"corrective": 50, "preventive": 10}
    answer, priced = study("age", objective="availability", durations=stops), study("age", costs=stops)
    assert answer["period"] == pytest.approx(priced["period"], rel=1e-5)
    assert answer["availability"] == pytest.approx(1 / (1 + priced["cost_rate"]))


def test_a_discounted_age_meets_its_optimality_condition():
    answer = study("age", discount_rate=0.001)
    hazard = 2.5 / 1000 * (answer["period"] / 1000) ** 1.5
    assert answer["cost_rate"] == pytest.approx(4000 * hazard - 0.001 * 1000, rel=1e-5)


def test_the_near_range_ends_two_percent_above_the_best():
    answer = study("minimal_repair")
    ends = np.array(answer["within_2_percent"])
    assert (5000 * (ends / 1000) ** 2.5 + 1000) / ends == pytest.approx(1.02 * answer["cost_rate"], rel=1e-4)


@given(st.sampled_from(list(TERMS)), st.floats(-6, 6), st.floats(-4, 6), st.sampled_from([1.4, 3.0]))
def test_units_of_time_and_money_change_no_decision(policy, log_time, log_money, shape):
    def answer(time, money):
        costs = {"corrective": 9 * money, "preventive": money, "overhaul": 2 * money, "downtime": 0.4 * money / time}
        return study(policy, {"shape": shape, "scale": 100 * time}, costs, **TERMS[policy])

    time, money = 10**log_time, 10**log_money
    plain, scaled = answer(1, 1), answer(time, money)
    assert scaled.get("cycles") == plain.get("cycles")
    assert scaled["period"] == pytest.approx(plain["period"] * time, rel=1e-4, abs=0)
    assert scaled["cost_rate"] == pytest.approx(plain["cost_rate"] * money / time, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("policy", "terms", "field"),
    [
        ("age", {"costs": {"corrective": 5}}, "costs.preventive"),
        ("age", {"costs": {"corrective": 5, "preventive": 0}}, "costs.preventive"),
        ("age", {"objective": "availability"}, "durations"),
        ("age", {"effect": {"model": "geometric", "alpha": 0.9}}, "effect"),
        ("block_no_repair", {}, "costs.downtime"),
        ("overhaul", {}, "repair"),
        ("imperfect", {"effect": {"model": "geometric", "alpha": 0.9}}, "costs.overhaul"),
        ("imperfect", BAGGER | {"effect": {"model": "arithmetic", "delta": [0.1]}, "cycles": 3}, "effect.delta"),
    ],
)
def test_a_bad_study_names_its_field(policy, terms, field):
    with pytest.raises(InputError) as refusal:
        study(policy, **terms)
    assert field in say(refusal.value.reason)


@pytest.mark.parametrize("name", ["policy_age", "policy_services"])
def test_the_examples_give_a_period(name):
    assert solve(json.loads((Path(__file__).parents[3] / "examples" / f"{name}.json").read_text()))["period"] > 0
