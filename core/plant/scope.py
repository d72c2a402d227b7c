"""Where a cost or an assumption is set, and which one an item takes."""

from typing import NamedTuple

from core.plant.records import Machine


class Scope(NamedTuple):
    """The plant (all None), a family or a machine; with `component`, that part of it."""

    family: str | None = None
    tag: str | None = None
    component: str | None = None


PLANT = Scope()


def scopes_of(machine: Machine, component: str | None, *, through_machine: bool) -> list[Scope]:
    """Nearest first. A part takes its machine's costs, but not what is assumed of the whole machine's life."""
    scopes = []
    for part in (component, None) if component and through_machine else (component,):
        scopes.append(Scope(tag=machine.tag, component=part))
        if machine.family:
            scopes.append(Scope(family=machine.family, component=part))
    return [*scopes, PLANT]
