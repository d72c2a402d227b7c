"""The same law in another unit of time."""

import math
from dataclasses import replace

from core.life.laws import Life, Lognormal


def stretched(life: Life, factor: float) -> Life:
    """The law of `factor` times the life."""
    if isinstance(life, Lognormal):
        return replace(life, mu=life.mu + math.log(factor))
    lengths = {name: value * factor for name, value in life.parameters().items() if name in ("scale", "location")}
    return replace(life, **lengths)
