"""The `capacity` study: what a system can deliver, and the share of a demand that it meets."""

from typing import Any

from core.arrays import Array, floats
from core.reasons import InputError, Reason
from core.schema import NonNegative, parse
from core.spelling import renamed
from core.studies.system import dependence
from core.system.capacity import capacity
from core.system.structure import name_of
from core.system.study import SystemStudy


class CapacityStudy(SystemStudy):
    time: NonNegative | None = None
    """One moment, instead of `times`: the figures are then plain numbers."""


def solve(data: dict[str, Any]) -> dict[str, Any]:
    study = parse(CapacityStudy, data if "times" in data else renamed(data, {"time": "at, age"}))
    if study.times and study.time is not None:
        raise InputError("bad_field", field="time", problem=Reason("field_unknown"))
    if study.replace:
        raise InputError("capacity_takes_no_replacement")
    times = study.times if study.time is None else (study.time,)
    found = capacity(study, floats(times) if times else None)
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
        **dependence(study, floats(times or [0.0])),
    }
