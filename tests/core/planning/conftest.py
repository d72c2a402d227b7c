"""Small plan studies, and the model written out again by enumeration."""

import itertools
import math

import numpy as np
import pytest

from core.life.stated import StatedLife
from core.planning import Problem
from core.schema import parse
from core.studies.plan import PlanStudy


def _problem(study):
    parsed = parse(PlanStudy, study)
    return Problem(parsed, parsed)


def _study(seed=0, structure=None, names="ABC", steps=4, choices=2, **changes):
    dice = np.random.default_rng(seed)
    components = {
        name: {
            "life": {"shape": dice.uniform(1.2, 3), "scale": dice.uniform(1, 2.5) * steps},
            "age": dice.uniform(0, steps / 3),
            "capacity": int(dice.integers(4, 9)),
            "repair_cost": dice.uniform(0, 4),
        }
        for name in names
    }
    actions = [
        {"id": f"{name}{index}", "component": name, "age_factor": factor, "cost": dice.uniform(1, 3) * (1.5 - factor)}
        for name in names
        for index, factor in enumerate((0, 0.6)[:choices])
    ]
    return {
        "kind": "plan",
        "horizon": steps,
        "step": 1,
        "floor": 0.8,
        "components": components,
        "structure": structure or {"series": [names[0], {"parallel": list(names[1:])}]},
        "demand": [{"level": 4, "share": 1}],
        "actions": actions,
    } | changes


def _capacities(node, offered):
    """The (capacity, probability) pairs of a node, given what each component offers."""
    if isinstance(node, str):
        return [(offered[node], 1.0)]
    ((kind, body),) = node.items()
    inputs, outcomes = body if isinstance(body, list) else body["of"], []
    for draw in itertools.product(*(_capacities(child, offered) for child in inputs)):
        values, weight = [value for value, _ in draw], math.prod(chance for _, chance in draw)
        value, chance = sum(values), 1.0
        if kind == "series":
            value = min(values)
        elif kind == "k_of_n":
            chance = float(sum(map(bool, values)) >= body["k"])
        elif kind == "table":
            chance = body["up"]["".join("1" if one else "0" for one in values)]
        elif kind == "standby":
            turn = next((turn for turn, one in enumerate(values) if one), 0)
            value, chance = values[turn], body["switch"] ** turn
        outcomes += [(value, weight * chance), (0, weight * (1 - chance))]
    return outcomes


def _by_enumeration(study, plan):
    """The cost and the lowest availability of `plan`, for independent two-state components on a regular grid."""
    actions, components = {action["id"]: action for action in study["actions"]}, study["components"]
    hazard = {name: StatedLife(**one["life"]).build().cumulative_hazard for name, one in components.items()}
    age = {name: one.get("age", 0) for name, one in components.items()}
    since, lowest = dict(age), 1.0
    cost = study.get("stop_cost", 0) * len({job["time"] for job in plan})
    worth = {}
    for state in itertools.product((0, 1), repeat=len(components)):
        offered = {name: up * components[name]["capacity"] for name, up in zip(components, state, strict=True)}
        outcomes = _capacities(study["structure"], offered)
        worth[state] = sum(
            p * one["share"] for value, p in outcomes for one in study["demand"] if value >= one["level"]
        )
    for step in range(1, round(study["horizon"] / study["step"]) + 1):
        for name, one in components.items():
            cost += one["repair_cost"] * (hazard[name](age[name] + study["step"]) - hazard[name](age[name]))
            age[name] += study["step"]
        works = [math.exp(hazard[name](since[name]) - hazard[name](age[name])) for name in components]
        chances = np.where(list(worth), works, 1 - np.array(works)).prod(axis=1)
        lowest = min(lowest, chances @ list(worth.values()))
        for action in (actions[job["action"]] for job in plan if math.isclose(job["time"], step * study["step"])):
            cost += action["cost"]
            since[action["component"]] = age[action["component"]] = age[action["component"]] * action["age_factor"]
    return cost, lowest


@pytest.fixture
def problem_of():
    return _problem


@pytest.fixture
def small_study():
    return _study


@pytest.fixture
def by_enumeration():
    return _by_enumeration
