"""Simulated plants whose true laws are known. Nothing here uses Wearplan's mathematics."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from scipy import stats

from core.arrays import Array, floats
from core.plant import CostSheet, Event, Machine, MachineRecords, Plant, Scope

FAMILY_SIZE = 8
PREVENTIVE_COST = 1000.0
LIFE_IN_WINDOWS = 3
"""Under minimal repair, a machine that is never overhauled is kept this many times as long as it was observed."""

Repair = Literal["renews", "minimal"]
Twist = Literal["none", "lognormal", "mixed"]


@dataclass(frozen=True)
class TrueMachine:
    tag: str
    family: str
    repair: Repair
    life: Any
    """A frozen SciPy distribution."""
    cost_ratio: float
    failures: Array
    end: float
    memoryless: bool = False

    @cached_property
    def cost_curve(self) -> tuple[Array, Array]:
        """The true cost rate against the period. The last entry stands for running to failure."""
        longest = LIFE_IN_WINDOWS * self.end if self.repair == "minimal" else self.life.isf(1e-9)
        periods = np.geomspace(self.life.median() / 500, longest, 3000)
        if self.repair == "minimal":
            return periods, PREVENTIVE_COST * (1 - self.cost_ratio * self.life.logsf(periods)) / periods
        survives = self.life.sf(periods)
        uptime = periods[0] + np.r_[0, np.cumsum(np.diff(periods) * (survives[1:] + survives[:-1]) / 2)]
        return periods, PREVENTIVE_COST * (survives + self.cost_ratio * (1 - survives)) / uptime


def simulate(families: int, repair: Repair, seed: int, failures: float = 5, twist: Twist = "none") -> list[TrueMachine]:
    """Families of 8: shapes 1.3 to 3.5 and a fifth memoryless, scales spread by 20% and shapes by 5%."""
    random = np.random.default_rng(seed)
    machines = []
    for number in range(families):
        memoryless = number % 5 == 4
        shape, scale = (
            1.0 if memoryless else random.uniform(1.3, 3.5),
            np.exp(random.uniform(np.log(300), np.log(5000))),
        )
        ratio = random.uniform(3, 15)
        other_shape = random.uniform(1.3, 3.5)
        end = scale * (failures ** (1 / shape) if repair == "minimal" else 0.9 * (failures + 0.35))
        for index in range(FAMILY_SIZE):
            own_shape = shape * (1 if memoryless else np.exp(0.05 * random.normal()))
            own_scale, own_end = scale * np.exp(0.2 * random.normal()), end
            if twist == "mixed" and index % 2:
                own_shape, own_scale = other_shape * np.exp(0.05 * random.normal()), 3 * own_scale
                own_end = 3 * (scale * failures ** (1 / other_shape) if repair == "minimal" else end)
            life = _law(own_shape, own_scale, twist == "lognormal" and not memoryless)
            times = _failure_times(life, repair, own_end, random)
            names = f"M{number:05}-{index}", f"F{number:05}"
            machines.append(TrueMachine(*names, repair, life, ratio, times, own_end, own_shape == 1))
    return machines


def _law(shape: float, scale: float, lognormal: bool) -> Any:
    weibull = stats.weibull_min(shape, scale=scale)
    if not lognormal:
        return weibull
    # The same mean and variance.
    sigma = np.sqrt(np.log1p(weibull.var() / weibull.mean() ** 2))
    return stats.lognorm(sigma, scale=weibull.mean() * np.exp(-(sigma**2) / 2))


def _failure_times(life: Any, repair: Repair, end: float, random: np.random.Generator) -> Array:
    if repair == "minimal":
        worn = -life.logsf(end)
        return floats(life.isf(np.exp(-np.sort(random.uniform(0, worn, random.poisson(worn))))))
    times = np.cumsum(life.rvs(int(4 * end / life.median()) + 30, random_state=random))
    return floats(times[times < end])


def plant_of(machines: list[TrueMachine], *, repair_known: bool) -> Plant:
    """The records that an engineer would have: failures by age, families and two costs."""
    records, costs = {}, {}
    for true in machines:
        events = [Event(true.tag, age=age) for age in true.failures.tolist()] + [Event(true.tag, "end", age=true.end)]
        machine = Machine(true.tag, family=true.family, repair=true.repair if repair_known else None)
        records[true.tag] = MachineRecords(machine, events=tuple(events))
        costs[Scope(family=true.family)] = CostSheet(true.cost_ratio * PREVENTIVE_COST, PREVENTIVE_COST)
    return Plant(records, costs)
