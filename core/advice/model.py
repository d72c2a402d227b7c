"""What is believed about how an item fails, with its uncertainty."""

from dataclasses import dataclass
from typing import Literal

from core.life.laws import Life
from core.repair.effects import RepairEffect, ServiceEffect


@dataclass(frozen=True, slots=True)
class Effects:
    repair: RepairEffect
    service: ServiceEffect


@dataclass(frozen=True, slots=True)
class Model:
    life: Life
    """The single best law for the time to a first failure."""
    draws: Life
    """Equally likely laws, one for each entry of its parameter arrays. A stated law is one draw."""
    effects: Effects
    scenarios: tuple[Effects, ...]
    """Equally likely effects. Draw i goes with scenario i modulo their number."""
    source: Literal["stated", "records"]
    age: float
    """The virtual age at `history.now`."""
    since_renewal: float
    """Running time at `history.now` since the item was last as new."""
    oldest: float | None
    """The greatest such time in the records that it was learnt from."""
