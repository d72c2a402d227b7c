"""The `capacity` study: what a system can deliver, and the share of a demand that it meets."""

from typing import Any

from core.arrays import Array, floats
from core.reasons import InputError
from core.schema import parse
from core.studies.system import dependence
from core.system.capacity import capacity
from core.system.structure import name_of
from core.system.study import SystemStudy


def solve(data: dict[str, Any]) -> dict[str, Any]:
    study = parse(SystemStudy, data)
    if study.replace:
        raise InputError("capacity_takes_no_replacement")
    times = floats(study.times) if study.times else None
    found = capacity(study, times)
    distribution, demand = found.distribution, study.demand

    def by_time(values: Array) -> Any:
        """With `times`, each figure becomes a list with an entry for each."""
        return values.T if study.times else values.T[0]

    answer: dict[str, Any] = {"times": study.times} if study.times else {}
    if demand:
        answer |= {
            "availability": by_time(distribution.availability(demand)),
            "by_level": by_time(distribution.by_level(demand)),
            "expected_shortfall": by_time(distribution.shortfall(demand)),
            "bottleneck": name_of(found.stages[0].node),
            "gain_if_perfect": {name_of(node): gain for node, gain in found.gains.items()},
        }
    return answer | {
        "mean_capacity": None if found.ceiling else by_time(distribution.mean()),
        "distribution": {
            "capacity": distribution.capacities,
            "probability": by_time(distribution.probabilities),
            "ceiling": found.ceiling,
        },
        **dependence(study, floats(study.times or [0.0])),
    }
