"""`core.policy.choice` for many items at once, in the two cases that make up most of a plant.

Both take Weibull draws with no limits: one row for each item and one column for each draw. Costs count in failures.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from core.arrays import Array, Flags, floats
from core.policy.choice import HORIZON_AGES, HORIZON_PERIODS, Choice, Frequencies, lowest, range_of
from core.policy.search import Optimum

POINTS = 28
COARSEST = 0.9
"""The most that ln H may grow in a step of the grid. Draws too far apart for that need the general search."""
_STEPS = np.arange(POINTS, dtype=float)


class Draws(NamedTuple):
    shape: Array
    log_scale: Array


class _Ageing(NamedTuple):
    """Items, draws and periods, on a grid that is even in ln T."""

    start: Array
    step: Array
    survives: Array
    uptime: Array
    mean_life: Array
    sound: list[bool]


def choose_age(draws: Draws, corrective: Array, preventive: Array) -> list[Choice | None]:
    """A failure must cost more than a replacement, and some draws must wear out."""
    ratio = (preventive / corrective)[:, None]
    # No draw's best age is below the one that it would have under minimal repair.
    earliest = np.minimum(_minimal_optimum(draws, ratio), draws.log_scale - 0.5 / draws.shape).min(axis=1)
    grid = _ageing(draws, earliest - 0.1)
    rates = grid.survives
    rates *= (ratio - 1)[..., None]
    rates += 1
    rates /= grid.uptime
    unplanned = 1 / grid.mean_life
    mean = rates.mean(axis=1)
    best, least = lowest(grid.start, grid.step, mean)
    own, own_least = lowest(grid.start[:, None], grid.step[:, None], rates)
    endless = (draws.shape <= 1) | (own_least >= np.minimum(rates[..., -1], unplanned * (1 - 1e-4)))
    ordered = np.sort(np.where(endless, np.inf, np.exp(own)))
    beats = (rates[np.arange(len(mean)), :, mean.argmin(axis=1)] < unplanned).mean(axis=1)
    figures = np.array([np.exp(best), least * corrective, unplanned.mean(axis=1) * corrective, beats]).T.tolist()
    return [
        _choice(period, loss, idle, None, periods, share) if sound else None
        for (period, loss, idle, share), periods, sound in zip(figures, ordered, grid.sound, strict=True)
    ]


def age_break_even(draws: Draws) -> list[float | None]:
    grid = _ageing(draws, draws.log_scale.min(axis=1) - 3 / draws.shape.mean(axis=1))
    renewals = 1 / grid.uptime
    planned = (grid.survives * renewals).mean(axis=1)
    unplanned = (1 / grid.mean_life).mean(axis=1, keepdims=True)
    ratios = Frequencies(renewals.mean(axis=1) - planned, planned, unplanned, floats(0.0)).break_even()
    return [ratio if sound else None for ratio, sound in zip(ratios.tolist(), grid.sound, strict=True)]


def choose_minimal(draws: Draws, corrective: Array, preventive: Array, oldest: Array) -> list[Choice | None]:
    """Some draws must wear out."""
    ratio = (preventive / corrective)[:, None]
    own = _minimal_optimum(draws, ratio)
    best, settled = _mean_minimal_optimum(draws, ratio, own.min(axis=1, keepdims=True))
    with np.errstate(over="ignore", invalid="ignore"):
        period = np.exp(best)
        horizon = np.maximum(HORIZON_AGES * oldest[:, None], HORIZON_PERIODS * period)
        rates = (_hazard(draws, best) + ratio) / period
        unplanned = (_hazard(draws, np.log(horizon)) + ratio) / horizon
        losses = [rates.mean(axis=1) * corrective, unplanned.mean(axis=1) * corrective]
        figures = np.array([period[:, 0], *losses, horizon[:, 0], (rates < unplanned).mean(axis=1)]).T
        ordered = np.sort(np.exp(own))
    sound = settled & np.isfinite(figures).all(axis=1)
    return [
        _choice(period, loss, idle, life, periods, share) if usable else None
        for (period, loss, idle, life, share), periods, usable in zip(figures.tolist(), ordered, sound, strict=True)
    ]


def minimal_break_even(draws: Draws, oldest: Array) -> list[float | None]:
    logs = np.log(HORIZON_AGES * oldest)[:, None] + 4 * (_STEPS / (POINTS - 1) - 1)
    planned = np.exp(-logs)
    failures = _hazards(draws, logs).mean(axis=1) * planned
    return list(Frequencies(failures, planned, failures[:, -1:], planned[:, -1:]).break_even().tolist())


def _choice(period: float, loss: float, idle: float, horizon: float | None, ordered: Array, beats: float) -> Choice:
    if loss >= idle:
        return Choice(Optimum(None, 1, idle), idle, horizon)
    return Choice(Optimum(period, 1, loss), idle, horizon, range_of(ordered, period), beats)


def _hazard(draws: Draws, log_age: Array) -> Array:
    return floats(np.exp(np.minimum(draws.shape * (log_age - draws.log_scale), 300.0)))


def _hazards(draws: Draws, log_ages: Array) -> Array:
    """H for each item, draw and age."""
    logs = log_ages[:, None, :] - draws.log_scale[..., None]
    logs *= draws.shape[..., None]
    return floats(np.exp(np.minimum(logs, 300.0, out=logs), out=logs))


def _minimal_optimum(draws: Draws, ratio: Array) -> Array:
    """ln T for each draw, from (shape − 1) · H(T) = ratio."""
    logs = draws.log_scale + np.log(ratio / np.maximum(draws.shape - 1, 1e-12)) / draws.shape
    return np.where(draws.shape > 1, logs, np.inf)


def _mean_minimal_optimum(draws: Draws, ratio: Array, best: Array) -> tuple[Array, Flags]:
    """The same condition on average has one root. Newton's method finds it from the logarithms of its two sides."""
    rising = np.maximum(draws.shape - 1, 0.0)
    falling = rising - (draws.shape - 1)
    weights = np.stack([rising, rising * draws.shape, falling, falling * draws.shape], axis=1) / rising.shape[1]
    for _ in range(20):
        up, up_slope, down, down_slope = (weights @ _hazard(draws, best)[..., None]).swapaxes(0, 1)
        step = np.log(up / (down + ratio)) / (up_slope / up - down_slope / (down + ratio))
        best = best - np.clip(step, -3, 3)
        if (settled := np.abs(step[:, 0]) < 1e-4).all():
            break
    return best, settled


def _ageing(draws: Draws, start: Array) -> _Ageing:
    """Integrates R along the grid: the trapezoid rule in ln T with its end correction, which is of fourth order."""
    shape = draws.shape
    # Past the age that 1 unit in 400 reaches, nothing is left to save.
    ends = np.sort(draws.log_scale + np.log(6.0) / np.maximum(shape, 1.0))
    step = (ends[:, -1 - shape.shape[1] // 10] - start) / (POINTS - 1)
    logs = start[:, None] + step[:, None] * _STEPS
    hazards = np.minimum(_hazards(draws, logs), 60.0)
    survives = np.exp(-hazards)
    area = survives * (np.exp(logs) * step[:, None])[:, None, :]

    first, power = hazards[..., 0], 1 / shape
    series: Array = floats(1.0)
    for term in range(6, 0, -1):
        series = 1 + series * first / (power + term)
    correction = hazards
    correction *= (shape * step[:, None] / 12)[..., None]
    correction -= (0.5 + step / 12)[:, None, None]
    correction *= area
    uptime = area.cumsum(axis=-1)
    uptime += correction
    uptime += (series * area[..., 0] / step[:, None] - uptime[..., 0])[..., None]
    mean_life = np.exp(draws.log_scale + special.gammaln(1 + power))
    return _Ageing(start, step, survives, uptime, mean_life, (step * shape.mean(axis=1) < COARSEST).tolist())
