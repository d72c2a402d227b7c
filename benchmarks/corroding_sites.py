"""Simulated sites whose true remaining lives are known. The curves are written out here, apart from the product's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.arrays import Array, floats

LIMIT = 3.0
NEW_WALL = 12.0
YEARS = np.linspace(0, 400, 8001)
Maker = Callable[[np.random.Generator, int], Array]
"""The true loss at `YEARS`, in mm, a row for each unit of one site."""


def _scattered(rng: np.random.Generator, count: int, sigma: float) -> Array:
    return floats(np.exp(sigma * rng.standard_normal((count, 1))))


def _power(rng: np.random.Generator, count: int, exponent_sd: float = 0.0, coating: Array | float = 0.0) -> Array:
    exponent = rng.uniform(0.55, 1.1)
    rate = LIMIT / 30**exponent * _scattered(rng, count, rng.uniform(0.1, 0.3))
    return floats(rate * np.maximum(YEARS - coating, 0) ** rng.normal(exponent, exponent_sd, (count, 1)))


def _plateau(rng: np.random.Generator, count: int, exponent: float) -> Array:
    depth = LIMIT * rng.uniform(1.5, 2.5) * _scattered(rng, count, 0.1)
    return floats(depth * -np.expm1(-((YEARS / (40 * _scattered(rng, count, 0.2))) ** exponent)))


def _rust_layer(rng: np.random.Generator, count: int) -> Array:
    loss, layer = np.linspace(0, 80, 40001), rng.uniform(0.5, 2.0)
    exposure = loss + layer * np.expm1(-loss / layer)
    return floats(np.interp(YEARS * 0.07 * _scattered(rng, count, 0.25), exposure, loss))


def _gamma(rng: np.random.Generator, count: int) -> Array:
    shape = rng.uniform(2, 6)
    steps = rng.gamma(shape * YEARS[1], 0.1 / shape, (count, len(YEARS))) * _scattered(rng, count, 0.2)
    return floats(np.cumsum(steps, axis=1) - steps[:, :1])


CURVES: dict[str, Maker] = {
    "linear": lambda rng, count: 0.1 * _scattered(rng, count, 0.3) * YEARS,
    "Paik": _power,
    "Paik, scattered exponent": lambda rng, count: _power(rng, count, exponent_sd=0.04),
    "Paik, coated": lambda rng, count: _power(rng, count, coating=rng.uniform(2, 6)),
    "Paik, scattered coating": lambda rng, count: _power(rng, count, coating=4 * _scattered(rng, count, 0.25)),
    "Guedes Soares-Garbatov": lambda rng, count: _plateau(rng, count, 1.0),
    "Qin-Cui": lambda rng, count: _plateau(rng, count, rng.uniform(0.8, 1.8)),
    "physico-chemical": _rust_layer,
    "gamma process": _gamma,
}


@dataclass(frozen=True)
class Unit:
    ages: Array
    values: Array
    limit: float
    remaining_life: float


def site(curve: str, seed: int, count: int = 15) -> list[Unit]:
    """Each unit is read 6 to 12 times, up to about 60% of its own life or, at every other site, of the median life.

    Odd seeds give wall thickness, and even ones loss.
    """
    rng = np.random.default_rng([seed, list(CURVES).index(curve)])
    gauge_error, readings, from_new = rng.uniform(0.02, 0.08), rng.integers(6, 13), rng.random() < 0.5
    losses = CURVES[curve](rng, count)
    lives = floats([np.interp(LIMIT, loss, YEARS) for loss in losses])
    together = np.minimum(0.6 * np.median(lives), 0.9 * lives)
    ends = together if seed % 4 > 1 else rng.uniform(0.55, 0.65, count) * lives
    units = []
    for loss, life, end in zip(losses, lives, ends, strict=True):
        ages = np.linspace(0, end, readings + 1)[0 if from_new else 1 :]
        read = np.interp(ages, YEARS, loss) + rng.normal(0, gauge_error, len(ages))
        values, limit = (NEW_WALL - read, NEW_WALL - LIMIT) if seed % 2 else (read, LIMIT)
        units.append(Unit(ages, values, limit, life - ages[-1]))
    return units
