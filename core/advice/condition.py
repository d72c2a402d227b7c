"""Condition advice."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.advice.decision import Decision, RemainingLife
from core.history.item import Item


@dataclass(frozen=True)
class ConditionAdvice:
    decision: Decision
    remaining_life: RemainingLife | None = None
    risk: float | None = None


def advise_condition(pool: Sequence[Item]) -> list[ConditionAdvice | None]:
    return [None] * len(pool)
