"""Second opinions on the delay-time model that share no formula with it: events one by one, and brute force."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.arrays import Array, Flags, floats
from core.inspection import Cycle, DelayTime, InspectionCosts
from core.inspection.schedules import Schedule
from core.life import Life


class Played(NamedTuple):
    """An entry for each simulated cycle."""

    failed: Flags
    inspections: Array
    length: Array
    downtime: Array

    def cost_rate(self, costs: InspectionCosts) -> tuple[float, float]:
        """With its standard error."""
        paid = np.where(self.failed, costs.corrective, costs.preventive) + costs.setup
        paid = paid + costs.inspection * self.inspections + costs.downtime * self.downtime
        rate = paid.sum() / self.length.sum()
        return float(rate), float(np.std(paid - rate * self.length) / self.length.mean() / np.sqrt(len(paid)))


def draw(life: Life, random: np.random.Generator, count: int) -> Array:
    return life.age_at(random.exponential(size=count))


def play(model: DelayTime, schedule: Schedule, count: int, random: np.random.Generator) -> Played:
    """Walk `count` units from one inspection to the next until each is renewed."""
    onset = draw(model.time_to_alert, random, count)
    failure = onset + draw(model.alert_to_failure, random, count)
    played = Played(np.zeros(count, bool), *np.zeros((3, count)))
    running, rank = np.arange(count), 0.0
    while len(running):
        rank += 1
        now = float(schedule.time(rank))
        broken = failure[running] <= now
        found = (onset[running] <= now) & (random.random(len(running)) < model.detection)
        noticed = broken & (not model.hidden)
        played.failed[running] = broken
        played.inspections[running] += ~noticed
        played.length[running] = np.where(noticed, failure[running], now)
        running = running[~(broken | found)]
    played.downtime[:] = np.where(played.failed, played.length - failure, 0.0)
    return played


def recorded(model: DelayTime, schedule: Schedule, count: int, random: np.random.Generator) -> Iterator[Cycle]:
    """What a plant's records would show of `count` cycles."""
    played = play(model, schedule, count, random)
    for failed, length in zip(played.failed, played.length.tolist(), strict=True):
        times = schedule.first(int(schedule.rank(length)) + 1)
        yield Cycle(tuple(times[times < length].tolist()), length, "failure" if failed else "alert")


def cheapest_on_grid(model: DelayTime, costs: InspectionCosts, points: int = 900) -> Array:
    """The best inspection times among evenly spaced ones, for a perfect detection, by dynamic programming.

    The search is global. A ratio is minimised by Dinkelbach's method: minimise cost − rate × length, and update.
    """
    onset, delay = model.time_to_alert, model.alert_to_failure
    grid = np.linspace(0, float(onset.quantile(1 - 1e-6) + delay.quantile(0.05)), points)
    sound = onset.reliability(grid)
    # Each cell's defects are placed at five points inside it. Entry [i, j] is for the gap from grid[i] to grid[j].
    failed, down = np.zeros((2, points, points))
    for part in range(5):
        low, high = grid[:-1] + grid[1] * part / 5, grid[:-1] + grid[1] * (part + 1) / 5
        mass = (onset.reliability(low) - onset.reliability(high))[:, None]
        wait = np.maximum(grid - (low + high)[:, None] / 2, 0)
        failed[:-1] += np.cumsum((mass * delay.failure_probability(wait))[::-1], axis=0)[::-1]
        down[:-1] += np.cumsum((mass * (wait - delay.mean_uptime(wait)))[::-1], axis=0)[::-1]
    paid = costs.inspection * sound[:, None] + (costs.corrective - costs.preventive) * failed
    lasts = sound[:, None] * (grid - grid[:, None])
    paid, lasts = (
        (paid + costs.downtime * down, lasts) if model.hidden else (paid - costs.inspection * failed, lasts - down)
    )

    rate, path = 0.0, [0]
    for _ in range(8):
        to_go, following = np.zeros(points), np.zeros(points, int)
        for at in range(points - 2, -1, -1):
            options = paid[at, at + 1 :] - rate * lasts[at, at + 1 :] + to_go[at + 1 :]
            to_go[at], following[at] = options.min(), at + 1 + options.argmin()
        path = [0]
        while path[-1] < points - 1:
            path.append(int(following[path[-1]]))
        steps = (path[:-1], path[1:])
        rate = (paid[steps].sum() + costs.preventive + costs.setup) / lasts[steps].sum()
    return floats(grid[path[1:]])
