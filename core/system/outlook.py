"""The questions that the Systems page asks with no more than a system to go on."""

import math

from core.arrays import floats
from core.policy import Costs, Limits, Optimum, Policy, Problem, optimise
from core.reasons import InputError
from core.system.curves import Ageing
from core.system.description import System
from core.system.efficiency import EffectFit, Efficiency
from core.system.reliability import SystemLife


def usual_mission(system: System) -> float:
    """A round time over which the system is still fairly reliable."""
    components = system.used().values()
    try:
        life = SystemLife.of(system)
        time = life.profile.time_to(0.25 - life.profile.start.up).item() if math.isfinite(life.mean()) else math.nan
    except InputError:
        time = math.nan
    if math.isnan(time):
        lives = [Ageing(one.life.build(), one.age).time_to(floats(0.25)).item() for one in components if one.life]
        stays = [1 / rate for one in components for row in one.rates or () for rate in row if rate > 0]
        time = min(lives or [max(stays, default=1.0)])
    return float(f"{time:.1g}")


def best_policy(found: Efficiency, fit: EffectFit, costs: Costs, max_life: float) -> Optimum:
    """The (K, T) policy in which each partial service has the fitted effect on the system's baseline law."""
    if (effect := fit.effect()) is None:
        raise InputError("effect_ages_system")
    return optimise(Problem(found.baseline, (Policy("imperfect", service=effect),), costs, Limits(max_life=max_life)))
