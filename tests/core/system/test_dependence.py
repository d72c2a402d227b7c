import numpy as np
import pytest

from core.studies import solve
from core.system import SystemLife
from core.system.dependence import course, three_courses
from core.system.description import CorrectiveEffect

RUNS = 100_000
SHAPES, SCALES, SIZES = np.array([1.8, 0.8, 3.0]), np.array([20.0, 40, 25]), np.array([8.0, 5, 9])


def line(kit, **more):
    components = {
        name: kit.weibull(shape, scale, capacity=size, repair_cost=2, replacement_cost=5, age=4 * (name == "A"))
        for name, shape, scale, size in zip("ABC", SHAPES, SCALES, SIZES, strict=True)
    }
    components["D"] = kit.weibull(1, 500, capacity=40, repair_cost=7, replacement_cost=50)
    return kit.system(components, {"series": [{"parallel": ["A", "B", "C"]}, "D"]}, **more)


def simulate_sharing(rng, time):
    """The capacity of three units at `time`, failure by failure. Each fails when its hazard reaches its own draw."""
    ages, left = np.array([4.0, 0, 0]), rng.exponential(size=(RUNS, 3))
    clock, alive = np.zeros((RUNS, 1)), np.ones((RUNS, 3), bool)
    for _ in range(4):
        load = SIZES + (1 - 2 / 4) * (~alive @ SIZES)[:, None]
        stress, accrued = np.exp((load - SIZES) / SIZES), ((ages + clock) / SCALES) ** SHAPES
        ends = np.where(alive, SCALES * (accrued + np.maximum(left, 0) / stress) ** (1 / SHAPES) - ages, np.inf)
        clock = np.minimum(ends.min(axis=1, keepdims=True), time)
        left -= stress * (((ages + clock) / SCALES) ** SHAPES - accrued)
        alive &= ends > clock
    return (alive * load).sum(axis=1)


@pytest.mark.parametrize("demand", [[], [{"level": 20, "share": 0.5}, {"level": 13, "share": 0.5}]])
def test_load_sharing_agrees_with_an_event_simulation(kit, demand):
    rng = np.random.default_rng(0)
    found = course(line(kit, demand=demand), np.array([10.0, 22.0]), None, sharing=True)
    for time in (10, 22):
        delivered = simulate_sharing(rng, time)
        met = np.mean([delivered >= one["level"] for one in demand] if demand else delivered > 0)
        assert np.interp(time, found.times, found.reliability) == pytest.approx(met * np.exp(-time / 500), abs=0.005)


def test_without_options_it_is_the_plain_system_with_minimal_repairs(kit):
    system = line(kit)
    found = course(system, np.array([30.0]), None, sharing=False)
    failures = (((np.array([34, 30, 30])) / SCALES) ** SHAPES).sum() - 0.2**1.8
    assert found.reliability == pytest.approx(SystemLife.of(system).reliability(found.times))
    assert found.repair_cost[-1] == pytest.approx(2 * failures + 7 * 30 / 500)
    no_effect = course(system, np.array([30.0]), CorrectiveEffect(replace_factor=1), sharing=False)
    assert no_effect.failures == pytest.approx(found.failures)


@pytest.mark.parametrize(("age", "factors"), [(0, (0, 1)), (15, (0.1, 0.8))])
def test_the_corrective_effect_agrees_with_simulated_repairs(kit, age, factors):
    # Alone, a unit has an importance of 1 and is the dearest: its weight is 1/e.
    weight, rng = np.exp(-1), np.random.default_rng(1)
    factor = weight * factors[0] + (1 - weight) * factors[1]
    clock, ages, failures = np.zeros(RUNS), np.full(RUNS, float(age)), 0.0
    while (clock < 40).any():
        failed_at = 10 * ((ages / 10) ** 2.5 + rng.exponential(size=RUNS)) ** 0.4
        clock, ages = clock + failed_at - ages, factor * failed_at
        failures += (clock < 40).mean()
    answer = solve(
        {
            "kind": "system",
            "times": [40],
            "components": {"A": kit.weibull(2.5, 10, age=age, repair_cost=1, replacement_cost=4)},
            "structure": "A",
            "corrective_effect": dict(zip(("replace_factor", "repair_factor"), factors, strict=True)),
        }
    )["dependence"]
    assert answer["failures"] == pytest.approx([failures], rel=0.01)
    assert answer["repair_cost"] == pytest.approx([failures * (1 + 3 * weight)], rel=0.01)


def test_the_corrective_effect_helps_and_overload_hurts(kit):
    plain, corrected, shared = three_courses(line(kit), 30)
    assert corrected.reliability[-1] > plain.reliability[-1] > shared.reliability[-1]
    assert shared.failures[-1] > plain.failures[-1] > corrected.failures[-1]
