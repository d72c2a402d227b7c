"""The plant's plain types."""

from core.plant.costs import CostSheet
from core.plant.plant import Plant
from core.plant.records import Event, Lifetime, Machine, MachineRecords, Reading
from core.plant.scope import Scope

__all__ = ["CostSheet", "Event", "Lifetime", "Machine", "MachineRecords", "Plant", "Reading", "Scope"]
