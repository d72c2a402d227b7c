"""The rules that turn a best period into advice, or withhold it: never a period that the data cannot support."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.advice.assumptions import PolicyAssumption
from core.advice.decision import Decision, Job
from core.advice.model import Model
from core.advice.problems import DAYS_A_YEAR, costs_of, policy_of, problem_of, stops_of
from core.history.item import Item
from core.policy import draws
from core.policy.choice import WORTHWHILE, Choice, horizon_of
from core.policy.cycle import Costs
from core.policy.policies import REPLACING, PolicyName
from core.policy.problem import Problem
from core.reasons import Money, Reason, Share, Span

FAILURES_NEEDED = 3
CREDIBLE_WEAR = 0.75
"""The share of the draws that must wear out. It is modest, because missing real wear is the dearer mistake."""
SHORTEST_DAYS = 4.0
"""Dated records are too coarse to support a shorter period."""
FAR_BEYOND = 1.5
"""A cycle this many times the oldest age on record rests on extrapolation."""
LONGEST_KEPT_YEARS = 50.0
"""A stated law has no oldest age to check against, so its cycle is checked against this."""
HIGHEST_RATIO = 1000.0


@dataclass(frozen=True, slots=True)
class PeriodicDecision(Decision):
    policy: PolicyName = "age"
    cycles: int = 1
    """Periods from one overhaul to the next. All but the last end in a partial service."""
    beats: float | None = None
    """The probability that the period does better than running to failure. None for a stated law."""
    horizon: float | None = None
    """The life over which running to failure is valued, where repairs do not renew."""
    break_even: float | None = None
    """Where costs are missing, the cost of a failure over that of a planned job from which a period pays."""


@dataclass(frozen=True, slots=True)
class Case:
    """An item with all that its decision rests on."""

    item: Item
    model: Model
    terms: PolicyAssumption
    name: PolicyName
    costs: Costs | None
    wear: float
    """The probability that it wears out."""

    @classmethod
    def of(cls, item: Item, model: Model, terms: PolicyAssumption) -> Self:
        name = policy_of(item, model, terms)
        return cls(item, model, terms, name, costs_of(item, model.effects, name), draws.wear_out(model.draws))

    def problem(self) -> Problem:
        return problem_of(self.item, self.model, self.terms, self.name)

    @property
    def priced(self) -> bool:
        """What the objective needs is known: the costs, or how long the jobs take."""
        return bool(self.costs if self.terms.objective == "cost" else stops_of(self.item, self.terms, self.name))

    @property
    def current_period(self) -> float | None:
        """Today's practice. A machine's own says nothing of its components."""
        item = self.item
        return self.terms.current_period or (item.machine.current_period if item.component is None else None)

    @property
    def current_cycles(self) -> int:
        cycles = self.terms.current_cycles
        return min(cycles, self.problem().known_cycles) if cycles and self.name == "imperfect" else 1

    @property
    def wears(self) -> bool:
        return self.wear >= CREDIBLE_WEAR

    @property
    def compulsory(self) -> bool:
        """A rule demands a period, whether or not it pays."""
        return bool(self.terms.max_period or self.terms.min_reliability)

    @property
    def hopeless(self) -> Reason | None:
        """Why no period can pay, where that shows without a search."""
        # A hidden failure is worth finding even if it comes at random.
        if self.compulsory or self.name == "block_no_repair":
            return None
        if not self.wears:
            if self.model.source == "stated":
                return Reason("stated_no_wear")
            return Reason("no_wear" if self.wear < 0.5 else "wear_unproven", chance=Share(self.wear))
        costs = self.costs if self.terms.objective == "cost" else None
        if costs and costs.corrective <= (costs.preventive if self.name in REPLACING else 0.0):
            return Reason("failure_not_dearer", corrective=Money(costs.corrective), preventive=Money(costs.preventive))
        return None


def need_data(item: Item, pool: Sequence[Item]) -> Decision:
    own = _failures(item)
    if own >= FAILURES_NEEDED:
        return Decision("need_data", Reason("failures_unusable", failures=own, needed=FAILURES_NEEDED))
    code = "too_few_in_family" if len(pool) > 1 else "too_few_alone"
    return Decision("need_data", Reason(code, failures=own, needed=FAILURES_NEEDED))


def _failures(item: Item) -> int:
    history = item.history
    return len(history.times_of("failure")) + sum(life.units for life in history.lifetimes if life.failed)


def unpriced(case: Case, ratio: float, horizon: float | None) -> PeriodicDecision:
    """Costs are asked for only if some ratio of them would pay."""
    if reason := case.hopeless:
        return PeriodicDecision("run_to_failure", reason, policy=case.name)
    if case.terms.objective == "availability":
        return PeriodicDecision("need_costs", Reason("need_durations"), policy=case.name)
    if case.compulsory or case.name == "block_no_repair":
        return PeriodicDecision("need_costs", Reason("need_policy_costs"), policy=case.name)
    if not 0 < ratio < HIGHEST_RATIO:
        return PeriodicDecision("run_to_failure", Reason("no_ratio_pays", least=Share(WORTHWHILE)), policy=case.name)
    if horizon:
        reason = Reason("overhaul_pays_below", failures=_rough(1 / ratio), horizon=Span(horizon, case.item.unit))
    else:
        reason = Reason("replacing_pays_from", ratio=_rough(ratio))
    return PeriodicDecision("need_costs", reason, policy=case.name, horizon=horizon, break_even=ratio)


def _rough(value: float) -> float:
    return float(f"{value:.2g}")


def priced(case: Case, choice: Choice | None) -> PeriodicDecision:
    """`choice` is None for a hopeless case."""
    reason = case.hopeless if choice is None else _objection(case, choice)
    horizon = choice.horizon if choice else horizon_of(case.problem(), case.model.oldest)
    if choice and case.terms.objective == "cost":
        unplanned: float | None = choice.unplanned
    else:
        idle, never = case.problem().unplanned(horizon)
        unplanned = _cost_rate(case, idle, float(never[0]), 1)
    current = None
    if case.costs and (period := case.current_period):
        current = _cost_rate(case, case.problem(), period, case.current_cycles)
    if reason:
        return PeriodicDecision(
            "run_to_failure",
            reason,
            cost_rate=unplanned,
            run_to_failure_cost_rate=unplanned,
            current_cost_rate=current,
            policy=case.name,
            horizon=horizon,
        )
    assert choice is not None
    return _with_period(case, choice, unplanned, current)


def _cost_rate(case: Case, problem: Problem, period: float, cycles: int) -> float | None:
    rate = float(np.mean(problem.cost_rates(period, cycles))) if case.costs else math.inf
    return rate if math.isfinite(rate) else None


def _objection(case: Case, choice: Choice) -> Reason | None:
    period = choice.best.period
    if period is None:
        return Reason("no_period_pays")
    if case.compulsory:
        return None
    # A unit that wears and is only repaired must still be renewed at the end of its service life.
    if choice.saving < WORTHWHILE and not (choice.horizon and "max_life" in choice.best.bounds):
        if choice.saving < 0.001:
            return Reason("no_period_pays")
        return Reason("saving_too_small", saving=Share(choice.saving), least=Share(WORTHWHILE))
    if case.item.history.clock and case.model.source == "records" and period < SHORTEST_DAYS:
        return Reason("period_too_short", period=Span(period, case.item.unit))
    return None


def _with_period(case: Case, choice: Choice, unplanned: float | None, current: float | None) -> PeriodicDecision:
    best, item = choice.best, case.item
    assert best.period is not None
    due_in, job = _next_job(case, best.period, best.cycles)
    by_cost = case.terms.objective == "cost"
    return PeriodicDecision(
        "replace" if case.name in REPLACING else "overhaul",
        _grounds(case, choice),
        period=best.period,
        period_range=choice.period_range,
        due_in=due_in,
        due=None if due_in is None else item.date_in(due_in),
        next_job=job,
        cost_rate=best.loss if by_cost else _cost_rate(case, case.problem(), best.period, best.cycles),
        run_to_failure_cost_rate=unplanned,
        current_cost_rate=current,
        warnings=_warnings(case, choice),
        policy=case.name,
        cycles=best.cycles,
        beats=choice.beats if case.model.source == "records" else None,
        horizon=choice.horizon,
    )


def _grounds(case: Case, choice: Choice) -> Reason:
    if choice.saving < WORTHWHILE:
        return Reason("period_by_rule" if case.compulsory else "renew_at_end_of_life")
    code = "period_pays" if case.terms.objective == "cost" else "period_cuts_downtime"
    return Reason(code, saving=Share(choice.saving))


def _warnings(case: Case, choice: Choice) -> tuple[Reason, ...]:
    best, oldest, unit = choice.best, case.model.oldest, case.item.unit
    warnings = [Reason(f"on_{bound}") for bound in best.bounds]
    cycle = best.cycles * (best.period or 0.0)
    if oldest and cycle > FAR_BEYOND * oldest:
        warnings.append(Reason("beyond_observed_ages", age=Span(cycle, unit), oldest=Span(oldest, unit)))
    elif not (oldest or case.terms.max_life) and (years := _in_years(cycle, case.item)) > LONGEST_KEPT_YEARS:
        warnings.append(Reason("longer_than_kept", age=Span(years, "year")))
    return tuple(warnings)


def _in_years(length: float, item: Item) -> float:
    return length / (item.pace * DAYS_A_YEAR) if item.pace else 0.0


def _next_job(case: Case, period: float, cycles: int) -> tuple[float | None, Job | None]:
    history, age = case.item.history, case.model.since_renewal
    if case.item.gone or not (history.watched or history.marks or history.clock):
        return None, None  # a table of lifetimes tells of no unit in service
    if case.name in ("block", "block_no_repair"):
        # Blocks keep to their own calendar, which failures do not move.
        if planned := history.times_of("replacement"):
            return planned[-1] + period - history.now, None
        return period - age, None
    services = [time for time in history.times_of("preventive") if time > history.now - age]
    if len(services) >= cycles - 1 or age >= (cycles - 0.5) * period:
        return cycles * period - age, None
    return period - (history.now - services[-1] if services else age), "service"
