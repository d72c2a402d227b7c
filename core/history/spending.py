"""Where an item's money went."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from core.history.item import Item
from core.plant.records import Event, EventType
from core.plant.units import DAYS_A_YEAR

SHORTEST_YEAR = 90
"""Days. A shorter window is not scaled up to a year."""


class Spending(NamedTuple):
    type: EventType
    jobs: int
    """Those that give a cost."""
    total: float
    by_month: dict[date, float]


def spending_of(events: Sequence[Event]) -> list[Spending]:
    """By type of job, the greatest first."""
    costs: dict[EventType, list[float]] = defaultdict(list)
    months: dict[EventType, dict[date, float]] = defaultdict(lambda: defaultdict(float))
    for event in events:
        if event.cost is not None:
            costs[event.type].append(event.cost)
            if event.start:
                months[event.type][event.start.date().replace(day=1)] += event.cost
    found = (Spending(kind, len(each), sum(each), dict(months[kind])) for kind, each in costs.items())
    return sorted(found, key=lambda spending: -spending.total)


def years_watched(item: Item) -> float | None:
    window = item.history.window
    days = sum(high - low for low, high in window.stretches) if window else 0.0
    return days / DAYS_A_YEAR if days >= SHORTEST_YEAR else None
