"""Periodic advice: whether a period pays, which one, and when the next job is due."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from core.advice.assumptions import PolicyAssumption
from core.advice.decision import Decision
from core.advice.model import Model
from core.advice.problems import terms_of
from core.advice.verdicts import Case, PeriodicDecision, need_data, priced, unpriced
from core.arrays import floats
from core.history.item import Item
from core.life.laws import Weibull
from core.policy import batch, draws
from core.policy.choice import HORIZON_AGES, choose, frequencies, horizon_of

BATCH_SIZE = 16
"""Items worked out together. Their arrays then stay in the processor's cache."""


def advise_periodic(pool: Sequence[Item], models: Sequence[Model | None]) -> list[Decision]:
    """For the like items of one family. An item without a model has too few failures."""
    decisions: dict[int, Decision] = {}
    alike: dict[tuple[str, bool, int], list[tuple[int, Case]]] = defaultdict(list)
    for index, (item, model) in enumerate(zip(pool, models, strict=True)):
        if model is None:
            decisions[index] = need_data(item, pool)
        elif _is_ordinary(case := Case.of(item, model, terms_of(item))):
            alike[case.name, case.costs is None, draws.count_of(model.draws)].append((index, case))
        else:
            decisions[index] = _decide(case)
    for group in alike.values():
        for first in range(0, len(group), BATCH_SIZE):
            indices, cases = zip(*group[first : first + BATCH_SIZE], strict=True)
            decisions.update(zip(indices, _decide_together(cases), strict=True))
    return [decisions[index] for index in range(len(pool))]


def decide(item: Item, model: Model, terms: PolicyAssumption) -> PeriodicDecision:
    """The advice under other terms than the stored ones."""
    case = Case.of(item, model, terms)
    return _decide_together([case])[0] if _is_ordinary(case) else _decide(case)


def _decide(case: Case) -> PeriodicDecision:
    if case.priced:
        return priced(case, None if case.hopeless else choose(case.problem(), case.model.oldest))
    if case.hopeless:
        return unpriced(case, np.inf, None)
    problem = case.problem()
    horizon = horizon_of(problem, case.model.oldest)
    return unpriced(case, float(frequencies(problem, horizon).break_even()), horizon)


def _is_ordinary(case: Case) -> bool:
    life, terms = case.model.draws, case.terms
    special = terms.max_life or terms.yearly_discount or terms.objective != "cost" or case.compulsory
    sampled = draws.is_power_law(life) and np.size(life.shape) == np.size(life.scale) > 1
    usual = case.name == "age" or (case.name == "minimal_repair" and bool(case.model.oldest))
    return sampled and usual and not special and not case.hopeless


def _decide_together(cases: Sequence[Case]) -> list[PeriodicDecision]:
    """For ordinary cases with the same policy, either all with their costs or all without."""
    lives = [life for case in cases if isinstance(life := case.model.draws, Weibull)]
    sample = batch.Draws(floats([life.shape for life in lives]), np.log(floats([life.scale for life in lives])))
    oldest, by_age = floats([case.model.oldest or 0.0 for case in cases]), cases[0].name == "age"
    if not (costs := [(case.costs.corrective, case.costs.preventive) for case in cases if case.costs]):
        ratios = batch.age_break_even(sample) if by_age else batch.minimal_break_even(sample, oldest)
        return [
            _decide(case) if ratio is None else unpriced(case, ratio, None if by_age else HORIZON_AGES * age)
            for case, ratio, age in zip(cases, ratios, oldest.tolist(), strict=True)
        ]
    corrective, preventive = floats(costs).T
    if by_age:
        choices = batch.choose_age(sample, corrective, preventive)
    else:
        choices = batch.choose_minimal(sample, corrective, preventive, oldest)
    return [priced(case, choice) if choice else _decide(case) for case, choice in zip(cases, choices, strict=True)]
