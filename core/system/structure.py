"""How components make a system: gates over components, each of which may serve several gates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from core.reasons import InputError

GateKind = Literal["series", "parallel", "k_of_n", "standby", "table"]
GATE_KINDS: tuple[GateKind, ...] = get_args(GateKind)


@dataclass(frozen=True, eq=False)
class Gate:
    """Gates compare by identity: a named group used twice is one gate, and two like tables are two."""

    kind: GateKind
    of: tuple["Structure", ...]
    k: int = 1
    """How many inputs of a `k_of_n` must work."""
    switch: float = 1.0
    """The probability that each changeover of a `standby` succeeds."""
    up: tuple[float, ...] = ()
    """P(a `table` works), indexed by its inputs' states read as a binary number, the first input highest."""
    name: str | None = None

    @property
    def needed(self) -> int:
        """How many inputs must work, for the kinds that count them."""
        return {"series": len(self.of), "k_of_n": self.k}.get(self.kind, 1)


Structure = str | Gate
"""A component's name, or a gate."""


def nodes_of(structure: Structure) -> list[Structure]:
    """Every component and gate once, inputs before their gate."""
    seen: dict[Structure, None] = {}

    def visit(node: Structure) -> None:
        if node not in seen:
            for child in inputs_of(node):
                visit(child)
            seen[node] = None

    visit(structure)
    return list(seen)


def inputs_of(node: Structure) -> tuple[Structure, ...]:
    return node.of if isinstance(node, Gate) else ()


def components_of(structure: Structure) -> list[str]:
    return [node for node in nodes_of(structure) if isinstance(node, str)]


def gates_of(structure: Structure) -> list[Gate]:
    return [node for node in nodes_of(structure) if isinstance(node, Gate)]


def name_of(node: Structure) -> str:
    """A group without a name goes by its first components."""
    if isinstance(node, str) or node.name:
        return node if isinstance(node, str) else str(node.name)
    names = components_of(node)
    return " + ".join(names[:4]) + " + …" * (len(names) > 4)


def uses_of(structure: Structure) -> Iterator[Structure]:
    """Each node once for every input that it feeds."""
    return (child for gate in gates_of(structure) for child in gate.of)


def modules_of(structure: Structure) -> set[Structure]:
    """The nodes that share nothing beneath them with the rest, by Dutuit and Rauzy's visit dates."""
    first: dict[Structure, int] = {}
    last: dict[Structure, int] = {}
    left: dict[Structure, int] = {}
    clock = 0

    def visit(node: Structure) -> None:
        nonlocal clock
        clock += 1
        if node not in first:
            first[node] = clock
            for child in inputs_of(node):
                visit(child)
            clock += 1
            left[node] = clock
        last[node] = clock

    visit(structure)
    modules: set[Structure] = set()
    span: dict[Structure, tuple[int, int]] = {}
    for node in left:
        earliest = min((span[child][0] for child in inputs_of(node)), default=left[node])
        latest = max((span[child][1] for child in inputs_of(node)), default=first[node])
        if earliest > first[node] and latest < left[node]:
            modules.add(node)
        span[node] = min(earliest, first[node]), max(latest, last[node])
    return modules


def check_standbys(structure: Structure) -> None:
    """A unit cannot both wait cold and run elsewhere, so each branch of a standby must be its own."""
    standbys = [gate for gate in gates_of(structure) if gate.kind == "standby"]
    if not standbys:
        return
    gates = gates_of(structure)
    for standby in standbys:
        for branch in standby.of:
            inside = set(nodes_of(branch))
            entries = [child for gate in gates if gate not in inside for child in gate.of if child in inside]
            entries.remove(branch)
            if entries:
                raise InputError("standby_shares", component=components_of(entries[0])[0])
