from datetime import date
from random import Random

import pytest

from core.history import families_of, items_of
from core.plant import Event, Lifetime, Machine, MachineRecords, Plant, Reading


@pytest.fixture(scope="session")
def plant_from():
    """A plant from records and machines given in any order."""

    def build(rows, costs=None, assumptions=None):
        machines = {row.tag: Machine(row.tag) for row in rows} | {
            row.tag: row for row in rows if isinstance(row, Machine)
        }
        found = {}
        for tag, machine in machines.items():
            own = [row for row in rows if row.tag == tag and row is not machine]
            parts = tuple(sorted({row.component for row in own if row.component}))
            kinds = (tuple(row for row in own if isinstance(row, kind)) for kind in (Event, Lifetime, Reading))
            found[tag] = MachineRecords(machine, parts, *kinds)
        return Plant(found, costs or {}, assumptions or {})

    return build


@pytest.fixture(scope="session")
def items_from(plant_from):
    """Its items, by tag, or by (tag, component)."""

    def build(rows, as_of=date(2026, 12, 1), **settings):
        items = (
            item for family in families_of(plant_from(rows, **settings), as_of).values() for item in items_of(family)
        )
        return {(item.tag, item.component) if item.component else item.tag: item for item in items}

    return build


@pytest.fixture(scope="session")
def fleet():
    """Simulated histories under a Weibull baseline, one event at a time, as a `repair_fit` study takes them."""

    def history(random, shape, scale, end, every, repair, rho, service, service_rho, service_alpha, service_delta):
        failures, jobs, now, age, gained, done = [], [], 0.0, 0.0, 0.0, 0
        while now < end:
            stop = min((len(jobs) + 1) * every, end)
            wait = scale * ((age / scale) ** shape + random.expovariate(service_alpha**done)) ** (1 / shape) - age
            ran = min(wait, stop - now)
            now, age, gained = now + ran if wait == ran else stop, age + ran, gained + ran
            if wait == ran and random.random() * shape / scale * (age / scale) ** (shape - 1) >= done * service_delta:
                failures.append(now)
                after = {"renews": 0.0, "minimal": age, "kijima1": age - rho * gained, "kijima2": (1 - rho) * age}
                age, gained = max(after[repair], 0.0), gained if repair == "minimal" else 0.0
            elif wait > ran and now < end:
                jobs.append(now)
                age, done = (0.0, 0) if service == "renews" else (max(age - service_rho * gained, 0.0), done + 1)
                gained = 0.0 if service == "renews" or service_rho else gained
        return {"failures": failures, "preventive": jobs, "end": end}

    def simulate(count, seed=1, **truth):
        usual = {"shape": 2.5, "scale": 100.0, "end": 400.0, "every": 1e99, "repair": "renews", "rho": 0.0}
        usual |= {"service": "none", "service_rho": 0.0, "service_alpha": 1.0, "service_delta": 0.0}
        random = Random(seed)
        return [history(random, **usual | truth) for _ in range(count)]

    return simulate


@pytest.fixture(scope="session")
def family_rows():
    """Those histories as the machines and events of one family."""

    def build(histories, family="F", unit=1.0, **fields):
        rows = []
        for number, history in enumerate(histories):
            tag = f"{family}-{number:03}"
            rows += [Machine(tag, family=family, **fields), Event(tag, "end", age=history["end"] * unit)]
            rows += [Event(tag, age=age * unit) for age in history["failures"]]
            rows += [Event(tag, "preventive", age=age * unit) for age in history.get("preventive", ())]
        return rows

    return build
