"""The policy's costs are checked against a simulation that follows one unit at a time, event by event."""

import math
from random import Random
from statistics import NormalDist

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from core.degradation import population
from core.reasons import InputError
from core.studies import solve

COSTS = {"inspection": 50, "preventive": 1000, "corrective": 6000, "repair": 300, "downtime": 200}
LIMIT = 3.0
SHOCKS = {"rate": 0.002, "level": 2.0, "rate_above": 0.03}


@pytest.fixture(autouse=True)
def _fewer_units(monkeypatch):
    monkeypatch.setattr(population, "POINTS", 2**11)
    monkeypatch.setattr(population, "PATHS", 2**10)


def study(**fields):
    usual = {"kind": "degradation", "model": "linear", "parameters": {"rate": {"mean": 0.1, "sd": 0.015}}}
    return solve(usual | {"limit": LIMIT} | fields)


def one_cycle(random, interval, prognosis, mean_life, quantile=0.05, gauge_error=0.0, shocks=None, **rules):
    """The cost and the length of one linear unit's cycle, and whether it failed."""
    rate, lead, longest = random.gauss(0.1, 0.015), rules.get("lead_time", 0), rules.get("max_life", math.inf)
    precision, weighted = 1 / 0.015**2, 0.1 / 0.015**2
    cost = clock = age = done = 0
    while True:
        fails = LIMIT / rate
        if shocks:
            weak, early = max(shocks["level"] / rate, age), age + random.expovariate(shocks["rate"])
            fails = min(fails, early if early < weak else weak + random.expovariate(shocks["rate_above"]))
        start, retires, ordered, job = age, age + longest - clock, None, None
        while job is None:
            if fails < min(age + interval, retires) and not rules.get("hidden", True):
                job = min(fails + lead, retires)
            elif age + interval >= retires:
                job = retires
            else:
                age, cost = age + interval, cost + COSTS["inspection"]
                life = LIMIT / rate if prognosis == "perfect" else mean_life
                if prognosis == "readings":
                    precision += age**2 / gauge_error**2
                    weighted += age * random.gauss(rate * age, gauge_error) / gauge_error**2
                    life = LIMIT / NormalDist(weighted / precision, precision**-0.5).inv_cdf(1 - quantile)
                if fails <= age:
                    job = min(age + lead, retires)
                elif life - age <= interval + lead:
                    ordered, job = age, min(age + max(lead, (life - age) * rules.get("defer", 0)), retires)
        failed = fails < job - 1e-9 or (ordered is None and fails <= job)
        if failed and ordered and not rules.get("hidden", True):
            job = max(fails, min(ordered + lead, retires))
        clock += job - start + rules.get("repair_time", 0)
        if failed:
            return cost + COSTS["corrective"] + COSTS["downtime"] * (job - fails), clock, 1
        if job == retires or done == rules.get("repairs", 0):
            return cost + COSTS["preventive"], clock, 0
        cost, age, done = cost + COSTS["repair"], job * (1 - rules.get("repair_effect", 0.5)), done + 1


@pytest.mark.parametrize(
    ("prognosis", "options"),
    [
        ("perfect", {}),
        ("population", {}),
        ("readings", {"gauge_error": 0.3, "quantile": 0.2}),
        ("perfect", {"shocks": SHOCKS, "lead_time": 1.5, "repair_time": 2, "max_life": 27}),
        ("population", {"hidden": False, "lead_time": 2, "defer": True}),
        ("perfect", {"repairs": 2, "repair_effect": 0.4, "shocks": SHOCKS, "defer": True, "repair_time": 1}),
        ("readings", {"gauge_error": 0.3, "repairs": 2, "defer": True, "lead_time": 1, "repair_time": 1}),
        ("readings", {"gauge_error": 0.2, "repairs": 3, "hidden": False, "shocks": SHOCKS, "max_life": 55}),
    ],
)
def test_the_cost_rate_agrees_with_an_event_simulation(prognosis, options):
    answer = study(costs=COSTS, intervals=[4], prognosis=prognosis, **options)
    mean_life = integrate.quad(lambda rate: LIMIT / rate * NormalDist(0.1, 0.015).pdf(rate), 0.01, 0.2)[0]
    random = Random(1)
    cost, length, failed = np.transpose([one_cycle(random, 4, prognosis, mean_life, **options) for _ in range(6000)])
    rate = cost.sum() / length.sum()
    error = np.hypot(np.std(cost - rate * length) / length.mean() / len(cost) ** 0.5, answer["cost_rate_errors"][0])
    assert error < 0.02 * rate
    assert answer["cost_rates"][0] == pytest.approx(rate, abs=3 * error)
    assert answer["failure_probabilities"][0] == pytest.approx(failed.mean(), abs=0.02)
    assert answer["cycle_lengths"][0] == pytest.approx(length.mean(), rel=0.02)


def test_a_gamma_process_read_exactly_agrees_with_an_event_simulation():
    parameters = {"shape_rate": 2.0, "scale": 0.05}
    answer = study(model="gamma", parameters=parameters, costs=COSTS | {"downtime": 0}, intervals=[5], repairs=1)
    threshold, random = LIMIT - 0.5 - NormalDist().inv_cdf(0.95) * 0.025**0.5, Random(2)
    cost = length = 0.0
    for _ in range(8000):
        loss, repaired = 0.0, False
        while True:
            loss, length, cost = loss + random.gammavariate(10, 0.05), length + 5, cost + COSTS["inspection"]
            if loss >= LIMIT or (loss >= threshold and repaired):
                cost += COSTS["corrective" if loss >= LIMIT else "preventive"]
                break
            if loss >= threshold:
                loss, repaired, cost = loss / 2, True, cost + COSTS["repair"]
    assert answer["cost_rates"][0] == pytest.approx(cost / length, rel=0.025)


def test_fixed_parameters_give_the_figures_worked_by_hand():
    costs = {"inspection": 10, "preventive": 100, "corrective": 1000}
    parameters = {"rate": 0.1, "coating_life": 10}
    answer = study(parameters=parameters, age=25, costs=costs, intervals=[10, 15, 40, 50], prognosis="perfect")
    assert answer["loss"] == pytest.approx({"mean": 1.5, "sd": 0})
    assert (answer["life"]["mean"], answer["remaining_life"]["p50"]) == pytest.approx((40, 15))
    assert answer["cost_rates"] == pytest.approx([130 / 30, 120 / 30, 1010 / 40, 1010 / 50])
    assert answer["best_interval"] == 15


def test_caps_rule_intervals_out():
    usual = {"costs": COSTS | {"corrective": 1001, "downtime": 0}, "intervals": [5, 10, 40], "prognosis": "perfect"}
    assert study(**usual)["best_interval"] == 40
    assert study(**usual, max_failure_probability=0.01)["best_interval"] in (5, 10)
    assert study(**usual, max_interval=6)["best_interval"] == 5
    assert study(**usual, max_interval=1)["best_interval"] is None


def test_a_plateau_may_never_reach_the_limit():
    parameters = {"d_inf": {"mean": 3.2, "sd": 0.2}, "tau": 10}
    answer = study(model="guedes_soares", parameters=parameters, costs=COSTS, intervals=[5], prognosis="perfect")
    assert answer["never_probability"] == pytest.approx(stats.norm.cdf(-1), rel=1e-3)
    assert answer["life"]["p50"] == pytest.approx(-10 * math.log(1 - 3 / 3.2), rel=1e-3)
    assert answer["life"]["mean"] is answer["life"]["p95"] is None
    assert answer["cost_rates"] == [COSTS["inspection"] / 5]


def test_shocks_compete_with_wear():
    answer = study(parameters={"rate": 0.1}, shocks=SHOCKS, age=25)
    survival = math.exp(-0.002 * 20)
    assert answer["reliability"] == pytest.approx(survival * math.exp(-0.03 * 5), rel=1e-3)
    assert answer["life"]["mean"] == pytest.approx(
        (1 - survival) / 0.002 - survival * math.expm1(-0.3) / 0.03, rel=1e-3
    )
    assert answer["remaining_life"]["mean"] == pytest.approx(-math.expm1(-0.15) / 0.03, rel=1e-3)


def test_a_wiener_process_has_its_moments():
    answer = study(model="wiener", parameters={"drift": 0.1, "diffusion": 0.1}, age=4)
    assert answer["loss"] == pytest.approx({"mean": 0.4, "sd": 0.2})
    assert (answer["life"]["mean"], answer["life"]["sd"]) == pytest.approx((30, 30**0.5), rel=1e-3)


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"parameters": {"tau": 1}}, "wear_parameters"),
        ({"parameters": {"rate": 0}}, "bad_field"),
        ({"intervals": [5]}, "bad_field"),
        ({"shocks": {"level": 1}}, "bad_field"),
        ({"intervals": [1e-6], "costs": COSTS}, "interval_too_short"),
    ],
)
def test_a_bad_study_is_refused(fields, code):
    with pytest.raises(InputError) as refusal:
        study(**fields)
    assert refusal.value.reason.code == code


def fit(model, paths, **fields):
    rows = [{"time": list(time), "value": list(value)} for time, value in paths]
    return solve({"kind": "degradation_fit", "model": model, "limit": 10, "paths": rows} | fields)


@pytest.mark.parametrize(
    ("model", "law"),
    [
        ("wiener", lambda gaps, drift, diffusion: stats.norm(drift * gaps, diffusion * gaps**0.5)),
        ("gamma", lambda gaps, shape_rate, scale: stats.gamma(shape_rate * gaps, scale=scale)),
    ],
)
def test_a_process_is_fitted_by_maximum_likelihood_rising_or_falling(model, law):
    rng = np.random.default_rng(4)
    gaps = rng.uniform(0.5, 3, 30)
    steps = rng.gamma(2 * gaps, 0.05)
    times, losses = np.append(0, gaps.cumsum()), np.append(0, steps.cumsum())
    peak = optimize.minimize(lambda logs: -law(gaps, *np.exp(logs)).logpdf(steps).sum(), [-1, -2], method="Nelder-Mead")
    answer = fit(model, [(times, losses)])
    assert list(answer["parameters"].values()) == pytest.approx(np.exp(peak.x), rel=1e-3)
    assert answer["log_likelihood"] == pytest.approx(-peak.fun, abs=1e-4)
    assert fit(model, [(times, 25 - losses)], limit=15)["life"] == pytest.approx(answer["life"])


@pytest.mark.parametrize(
    ("model", "parameters", "formula"),
    [
        ("paik", {"c1": 0.12, "c2": 0.67}, lambda t: 0.12 * t**0.67),
        ("paik", {"c1": 0.2, "c2": 0.8, "coating_life": 7}, lambda t: 0.2 * np.maximum(t - 7, 0) ** 0.8),
        ("qin_cui", {"d_inf": 4, "eta": 15, "beta": 1.5}, lambda t: 4 * (1 - np.exp(-((t / 15) ** 1.5)))),
        ("physico_chemical", {"p": 0.2, "v": 0.1}, None),
    ],
)
def test_a_curve_is_recovered_from_its_own_points(model, parameters, formula):
    times = np.linspace(0, 30, 11)
    losses = formula(times) if formula else times / 10
    times = times if formula else (losses - 2 * (1 - np.exp(-losses / 2))) / 0.1
    answer = fit(model, [(times, losses)], coating="coating_life" in parameters)
    assert answer["parameters"] == pytest.approx(parameters, rel=1e-4)


@pytest.mark.parametrize(
    ("model", "time", "value", "code"),
    [
        ("gamma", [0, 1, 2, 3], [0, 2, 1, 3], "gamma_needs_growth"),
        ("wiener", [0, 1, 2], [0, 1, 2], "steps_too_steady"),
        ("wiener", [0, 1, 2], [0, 0, 0], "paths_do_not_wear"),
        ("wiener", [0, 1], [0, 1], "too_few_steps"),
        ("wiener", [1, 2, 3], [14, 13, 11], "initial_needed"),
        ("wiener", [0, 2, 1], [0, 1, 2], "bad_field"),
    ],
)
def test_paths_that_cannot_be_fitted_are_refused(model, time, value, code):
    with pytest.raises(InputError) as refusal:
        fit(model, [(time, value)])
    assert refusal.value.reason.code == code
