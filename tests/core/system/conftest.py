"""Random small structures, and what they mean when every state is listed."""

import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest

from core.schema import parse
from core.system import System


def weibull(shape, scale, **more):
    return {"life": {"law": "weibull", "shape": shape, "scale": scale}, **more}


def system(components, structure, **more):
    return parse(System, {"components": components, "structure": structure, **more})


def random_structure(rng, names, depth=3, kinds=("series", "parallel", "k_of_n", "table")):
    """Names are drawn with replacement, so most structures share components."""
    if depth == 0 or (depth < 3 and rng.random() < 0.4):
        return str(rng.choice(names))
    of = [random_structure(rng, names, depth - 1, kinds) for _ in range(rng.integers(2, 4))]
    kind = str(rng.choice(kinds))
    if kind == "k_of_n":
        return {kind: {"k": int(rng.integers(1, len(of) + 1)), "of": of}}
    if kind == "table":
        rows = ("".join(row) for row in itertools.product("01", repeat=len(of)))
        return {kind: {"of": of, "up": {row: float(rng.choice([0, 1, rng.random()])) for row in rows}}}
    return {kind: of}


def outcomes(node, capacities):
    """The capacities of a JSON structure with their probabilities, given every component's capacity."""
    if isinstance(node, str):
        return {capacities[node]: 1.0}
    ((kind, body),) = node.items()
    found = {}
    of = body if isinstance(body, list) else body["of"]
    for inputs in itertools.product(*(outcomes(child, capacities).items() for child in of)):
        values, chance = [value for value, _ in inputs], math.prod(chance for _, chance in inputs)
        passes = 1.0
        if kind == "k_of_n":
            passes = float(sum(value > 0 for value in values) >= body["k"])
        if kind == "table":
            passes = body["up"]["".join(str(int(value > 0)) for value in values)]
        value = min(values) if kind == "series" else sum(values)
        found[value] = found.get(value, 0) + chance * passes
        found[0] = found.get(0, 0) + chance * (1 - passes)
    return found


def works_given(node, up):
    if isinstance(node, str):
        return float(up[node])
    ((kind, body),) = node.items()
    chances = [works_given(child, up) for child in (body if isinstance(body, list) else body["of"])]
    total = 0.0
    for row in itertools.product((0, 1), repeat=len(chances)):
        if kind == "table":
            passes = body["up"]["".join(map(str, row))]
        else:
            passes = sum(row) >= (len(row) if kind == "series" else 1 if kind == "parallel" else body["k"])
        total += passes * math.prod(p if bit else 1 - p for p, bit in zip(chances, row, strict=True))
    return total


def enumerator(structure, names):
    """P(works) as a function of the components' probabilities."""
    rows = list(itertools.product((0, 1), repeat=len(names)))
    truth = [works_given(structure, dict(zip(names, row, strict=True))) for row in rows]

    def reliability(working):
        chances = (
            math.prod(working[n] if bit else 1 - working[n] for n, bit in zip(names, row, strict=True)) for row in rows
        )
        return np.asarray(sum(chance * up for chance, up in zip(chances, truth, strict=True)))

    return reliability


@pytest.fixture
def kit():
    helpers = (weibull, system, random_structure, outcomes, works_given, enumerator)
    return SimpleNamespace(**{helper.__name__: helper for helper in helpers})
