"""Turns a history into a recommendation."""

from datetime import date
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.advice.results import PlantAdvice
    from core.plant.plant import Plant


def advise(plant: "Plant", as_of: date) -> "PlantAdvice":
    """The advice for every machine and component, from the records up to that day."""
    # Imported here, or each small module of this package would load all the mathematics.
    from core.advice.advisor import Advisor

    return Advisor().advise(plant, as_of)


__all__ = ["advise"]
