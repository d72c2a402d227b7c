"""What a series of readings shows before any model: which way it goes, its slips, and its fresh starts."""

import numpy as np

from core.arrays import Array, Flags

CLEAR_TREND = 3.0
"""Standard errors of a slope."""
FEWEST = 6
"""Readings, below which nothing can be called unusual."""
UNUSUAL = 10.0
"""Times the series' usual roughness."""


def trend_sign(ages: Array, values: Array, limit: float | None) -> int:
    """The way that the readings clearly go, or 0.

    Going away from the limit counts only if they seem to have come from it: the unit is then past its limit.
    """
    if len(ages) < 2 or not np.ptp(ages) or not np.ptp(values):
        return 0
    correlation = float(np.corrcoef(ages, values)[0, 1])
    way, moved = int(np.sign(correlation)), float(np.ptp(values))
    gap = 0.0 if limit is None else float(values[0] - limit)
    if len(ages) == 2:
        return way if moved >= abs(gap) else 0
    clear = correlation**2 * (len(ages) - 2) > CLEAR_TREND**2 * (1 - correlation**2)
    return way if clear and moved * ages[-1] / np.ptp(ages) >= way * gap else 0


def slipped(times: Array, values: Array, limit: float | None) -> Flags:
    """Lone readings far from both neighbours. The last is never one: nothing has contradicted it yet."""
    wrong = np.zeros(len(values), bool)
    if len(values) < FEWEST or limit is None:
        return wrong
    middle = np.median([values[:-2], values[1:-1], values[2:]], axis=0)
    far = np.abs(values[1:-1] - middle)
    lone = far > np.abs(values[2:] - values[:-2])
    suspect = np.pad(lone & (far > 0.15 * abs(limit - np.median(values[:3]))), 1)
    if suspect.any() and (~suspect).sum() >= FEWEST - 1:
        wrong[1:-1] = suspect[1:-1] & (far > UNUSUAL * _roughness(times[~suspect], values[~suspect]))
    return wrong


def fallen_back(levels: Array, limit: float) -> Flags:
    """The readings at which a rising series drops by much of its way to the limit, and stays down."""
    fresh = np.zeros(len(levels), bool)
    if len(levels) >= FEWEST:
        before, after = np.minimum(levels[:-3], levels[1:-2]), np.maximum(levels[2:-1], levels[3:])
        steps = np.diff(levels)
        sudden = -steps[1:-1] > max(0.4 * (limit - levels.min()), 3 * float(np.median(np.abs(steps))))
        fresh[2:-1] = sudden & (before - after > -steps[1:-1] / 3)
    return fresh


def _roughness(times: Array, values: Array) -> float:
    """How far a reading usually lies from the line between its neighbours."""
    gaps = times[2:] - times[:-2]
    share = np.divide(times[1:-1] - times[:-2], gaps, out=np.full(len(gaps), 0.5), where=gaps > 0)
    return float(np.median(np.abs(values[1:-1] - values[:-2] - share * (values[2:] - values[:-2]))))
