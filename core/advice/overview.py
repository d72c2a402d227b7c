"""What lies ahead for a plant: the work due, the machines at risk, and what the advice saves."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from core.advice.decision import RISK_DAYS, Decision, Job
from core.advice.problems import renewal_cost_name
from core.advice.results import DueJob, ItemAdvice
from core.advice.verdicts import PeriodicDecision
from core.plant.units import DAYS_A_YEAR, HOURS_IN

JOBS: dict[str, Job] = {"replace": "replace", "overhaul": "overhaul", "inspect": "inspect"}


class Risk(NamedTuple):
    advice: ItemAdvice
    """A whole machine's."""
    probability: float
    weakest: str | None
    """Its component most likely to fail."""


class Saving(NamedTuple):
    advice: ItemAdvice
    yearly: float


@dataclass(frozen=True)
class Overview:
    as_of: date
    jobs: list[DueJob]
    """Soonest first."""
    risks: list[Risk]
    """Highest first, like the savings."""
    savings: list[Saving]
    stale: list[ItemAdvice]
    """The machines whose records end long before `as_of`."""
    records_end: date | None
    """The last day on which one of those was watched."""
    all_stale: bool
    """Then the risks count from the end of the records. Otherwise stale machines have none."""

    @property
    def overdue(self) -> list[DueJob]:
        return [job for job in self.jobs if job.due < self.as_of]

    @property
    def soon(self) -> list[DueJob]:
        return [job for job in self.jobs if 0 <= (job.due - self.as_of).days <= RISK_DAYS]


def overview_of(items: Sequence[ItemAdvice], as_of: date, planned: Iterable[DueJob] = ()) -> Overview:
    present = [advice for advice in items if not advice.item.gone]
    stale = [advice for advice in machines_of(present) if advice.item.stale]
    live = [advice for advice in present if not advice.item.stale]
    all_stale = bool(stale) and not any(advice.item.events or advice.item.readings for advice in live)
    jobs = sorted([*work_due(items), *planned], key=lambda job: (job.due, job.tag, job.component or ""))
    end = max((window.end for advice in stale if (window := advice.item.history.window)), default=None)
    return Overview(as_of, jobs, risks_of(present if all_stale else live), savings_of(present), stale, end, all_stale)


def machines_of(items: Iterable[ItemAdvice]) -> list[ItemAdvice]:
    return [advice for advice in items if advice.item.component is None]


def work_due(items: Iterable[ItemAdvice]) -> list[DueJob]:
    """The next job under each method. Where the records stopped long ago, nobody knows what is due."""
    jobs: dict[tuple[str, str | None, Job], DueJob] = {}
    for advice in own_concerns(items):
        item = advice.item
        for decision in _still_valid(advice):
            # Inspections or readings that set the dates take the place of a fixed period.
            set_aside = decision is advice.periodic and decision is not advice.decision and advice.decision.due
            job = decision.next_job or JOBS.get(decision.action)
            if job and decision.due and not set_aside:
                key = item.tag, item.component, job
                if key not in jobs or decision.due < jobs[key].due:
                    jobs[key] = DueJob(decision.due, *key, _cost_of(job, decision, advice))
    return list(jobs.values())


def own_concerns(items: Iterable[ItemAdvice]) -> list[ItemAdvice]:
    """The items in service, less the machines whose advice would only repeat their components'."""
    kept = []
    for whole, *parts in _by_machine(advice for advice in items if not advice.item.gone):
        planned = [part for part in parts if part.decision.period]
        same_failures = any(part.indicators.failures == whole.indicators.failures > 0 for part in planned)
        repeats = planned and whole.decision is whole.periodic and (same_failures or not whole.decision.period)
        kept += parts if repeats else [whole, *parts]
    return kept


def risks_of(items: Iterable[ItemAdvice]) -> list[Risk]:
    risks = []
    for whole, *parts in _by_machine(items):
        rated = {part.item.component: part.risk for part in parts if part.risk is not None}
        # A machine is at no less risk than one of its parts, whatever its own, coarser model says.
        if known := [*rated.values(), *([] if whole.risk is None else [whole.risk])]:
            risks.append(Risk(whole, max(known), max(rated, key=rated.__getitem__, default=None)))
    return sorted(risks, key=lambda risk: (-risk.probability, -risk.advice.indicators.failures))


def savings_of(items: Iterable[ItemAdvice]) -> list[Saving]:
    """A machine's failures are its components' too: count its own saving or theirs, whichever is greater."""
    counted: list[Saving] = []
    for whole, *parts in _by_machine(items):
        own, theirs = ([Saving(a, saved) for a in group if (saved := yearly_saving(a))] for group in ([whole], parts))
        counted += max(theirs, own, key=lambda savings: sum(saving.yearly for saving in savings))
    return sorted(counted, key=lambda saving: -saving.yearly)


def yearly_saving(advice: ItemAdvice) -> float | None:
    """Against today's period, or running to failure where there is none. None if its use in a year is unknown."""
    item, rate = advice.item, _saving_rate(advice.decision)
    if not rate or not item.pace or (HOURS_IN[item.unit] <= 1 and not item.machine.hours_per_day):
        return None
    return rate * item.pace * DAYS_A_YEAR


def _still_valid(advice: ItemAdvice) -> list[Decision]:
    """Readings that go on after a log has stopped still tell what is due."""
    item, window = advice.item, advice.item.history.window
    if not (window and window.stale):
        return advice.decisions
    read_since = any(row.start and row.start.date() > window.end for row in item.readings)
    return [advice.condition.decision] if advice.condition and read_since else []


def _saving_rate(decision: Decision) -> float | None:
    today = decision.run_to_failure_cost_rate if decision.current_cost_rate is None else decision.current_cost_rate
    return None if today is None or decision.cost_rate is None else max(today - decision.cost_rate, 0.0)


def _cost_of(job: Job, decision: Decision, advice: ItemAdvice) -> float | None:
    costs = advice.item.costs
    if job == "inspect":
        return costs.inspection
    if job != "service" and isinstance(decision, PeriodicDecision) and advice.model:
        overhauls = renewal_cost_name(advice.item, advice.model.effects, decision.policy) == "overhaul"
        if overhauls and costs.overhaul is not None:
            return costs.overhaul
    return costs.preventive


def _by_machine(items: Iterable[ItemAdvice]) -> Iterable[list[ItemAdvice]]:
    """Each machine, followed by its components."""
    grouped: dict[str, list[ItemAdvice]] = defaultdict(list)
    for advice in items:
        grouped[advice.item.tag].append(advice)
    return grouped.values()
