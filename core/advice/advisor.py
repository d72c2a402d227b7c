"""Advises a plant, one family at a time."""

from datetime import date

from core.advice.decision import Decision
from core.advice.results import ItemAdvice, PlantAdvice
from core.history.families import families_of, items_of
from core.history.indicators import indicators_of
from core.plant.plant import Plant
from core.reasons import Reason


class Advisor:
    def advise(self, plant: Plant, as_of: date) -> PlantAdvice:
        d = Decision("need_data", Reason("field_missing"))
        items = [i for f in families_of(plant, as_of).values() for i in items_of(f)]
        return PlantAdvice(
            as_of, tuple(ItemAdvice(i, indicators_of(i), None, d, d, None, None, None, None) for i in items)
        )


def advise(plant: Plant, as_of: date) -> PlantAdvice:
    return Advisor().advise(plant, as_of)
