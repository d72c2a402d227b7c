"""The other ways in which a study may ask the same question."""

import math

import pytest
from scipy import special

from core.reasons import InputError
from core.studies import solve

WEIBULL = {"law": "weibull", "shape": 2, "scale": 100}
POLICY = {"kind": "policy", "policy": "age", "life": WEIBULL, "costs": {"corrective": 5000, "preventive": 1000}}
IMPERFECT = POLICY | {"policy": "imperfect", "cycles": 3, "costs": POLICY["costs"] | {"overhaul": 9000}}
INSPECTION = {
    "kind": "inspection",
    "time_to_alert": WEIBULL,
    "alert_to_failure": WEIBULL,
    "costs": {"inspection": 10, "preventive": 100, "corrective": 900, "downtime": 50},
}
WEAR = {"kind": "degradation", "limit": 2, "age": 10}
UNITS = {name: {"life": WEIBULL, "capacity": 50} for name in "AB"}
CAPACITY = {"kind": "capacity", "components": UNITS, "structure": {"parallel": ["A", "B"]}, "demand": 100}


@pytest.mark.parametrize(
    ("given", "own"),
    [
        ({"law": "Weibull", "beta": 2, "η": 100}, WEIBULL),
        ({"law": "exponential", "lambda": 0.25}, {"law": "exponential", "scale": 4}),
        ({"law": "exponential", "mean": 4}, {"law": "exponential", "scale": 4}),
        ({"law": "gamma", "shape": 3, "rate": 0.25}, {"law": "gamma", "shape": 3, "scale": 4}),
        ({"law": "log-normal", "median": 9, "sigma": 0.4}, {"law": "lognormal", "mu": math.log(9), "sigma": 0.4}),
        ({"law": "lognormal", "scale": 9, "shape": 0.4}, {"law": "lognormal", "mu": math.log(9), "sigma": 0.4}),
    ],
)
def test_a_law_may_be_stated_in_other_terms(given, own):
    assert solve(POLICY | {"life": given}) == solve(POLICY | {"life": own})


@pytest.mark.parametrize(
    ("given", "own"),
    [
        (
            {"model": "Guedes Soares–Garbatov", "parameters": {"d∞": 3, "τ": 20, "t₀": 4}},
            {"model": "guedes_soares", "parameters": {"d_inf": 3, "tau": 20, "coating_life": 4}},
        ),
        (
            {"model": "melchers", "parameters": {"C1": 0.1, "C2": 0.7}, "t0": 4},
            {"model": "paik", "parameters": {"c1": 0.1, "c2": 0.7, "coating_life": 4}},
        ),
        (
            {"model": "qin-cui", "parameters": {"d_infinity": 3, "scale": 20, "shape": 2}},
            {"model": "qin_cui", "parameters": {"d_inf": 3, "eta": 20, "beta": 2}},
        ),
    ],
)
def test_wear_may_be_stated_in_other_terms(given, own):
    assert solve(WEAR | given) == solve(WEAR | own)


@pytest.mark.parametrize(
    "study",
    [
        POLICY | {"life": WEIBULL | {"beta": 3}},
        POLICY | {"life": {"law": "exponential", "rate": 1, "scale": 4}},
        POLICY | {"life": {"law": "exponential", "rate": 0}},
        POLICY | {"life": {"law": "lognormal", "mean": 9, "sigma": 1}},
        POLICY | {"costs": POLICY["costs"] | {"setup": 5}},
        IMPERFECT | {"effect": {"model": "proportional", "delta": 1}},
        INSPECTION | {"period": 5, "schedule": "free"},
        WEAR | {"model": "linear", "parameters": {"rate": 1, "t0": 1}, "t0": 2},
        CAPACITY | {"time": 1, "times": [2]},
        CAPACITY | {"time": 1, "structure": {"k_of_n": {"k": 1, "n": 3, "of": ["A", "B"]}}},
    ],
)
def test_what_could_mean_two_things_is_refused(study):
    with pytest.raises(InputError):
        solve(study)


def test_remarks_and_the_costs_of_other_jobs_change_nothing():
    more = {"title": "Pump", "unit": "day", "costs": POLICY["costs"] | {"inspection": 3, "setup": 0}}
    assert solve(POLICY | more) == solve(POLICY)


def test_a_fitted_proportional_effect_feeds_the_policy():
    fitted = solve(IMPERFECT | {"effect": {"model": "proportional", "delta": 0.25, "r2": 0.8}})
    assert fitted == solve(IMPERFECT | {"effect": {"model": "geometric", "alpha": 0.75}})


def test_a_given_period_is_priced():
    running = 50 * math.sqrt(math.pi) * special.erf(0.3)
    assert solve(POLICY | {"period": 30})["cost_rate"] == pytest.approx((5000 - 4000 * math.exp(-0.09)) / running)
    assert solve(INSPECTION | {"period": 30})["cost_rate"] == solve(INSPECTION | {"times": [30]})["cost_rate"]


def test_capacity_at_one_time_gives_plain_numbers():
    assert solve(CAPACITY | {"time": 50})["availability"] == pytest.approx(math.exp(-0.5))


@pytest.mark.parametrize("sign", [1, -1])
def test_paths_without_a_limit_give_parameters_and_no_life(sign):
    path = {"time": [0, 1, 2, 3], "value": [20 + sign * loss for loss in (0, 1, 3, 6)]}
    answer = solve({"kind": "degradation_fit", "model": "wiener", "paths": [path]})
    assert (answer["parameters"]["drift"], answer["life"]) == (pytest.approx(2), None)


@pytest.mark.parametrize(("shape", "switch", "hazard"), [(0.7, 0.8, None), (1, 0.8, 0.002), (0.7, 1, 0)])
def test_a_standby_group_has_its_true_hazard_at_time_zero(shape, switch, hazard):
    units = {"A": {"life": WEIBULL | {"shape": shape}}, "B": {"life": WEIBULL}}
    structure = {"standby": {"of": ["A", "B"], "switch": switch}}
    answer = solve({"kind": "system", "components": units, "structure": structure, "times": [0]})
    assert (answer["failure_probability"], answer["hazard"]) == ([0], [pytest.approx(hazard)])
