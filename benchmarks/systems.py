"""A system's reliability at 200 times, beside RePyability. Run `python -m benchmarks.systems`."""

import itertools
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from core.arrays import Array
from core.schema import parse
from core.system import System, SystemLife
from core.system.structure import Structure

TIMES = np.linspace(0.5, 100, 200)


def peer_diagram(system: System) -> Any:
    """The same system as RePyability's block diagram. Its components must have Weibull laws."""
    from repyability import NonRepairableRBD, PerfectReliability
    from surpyval import Weibull

    edges: list[tuple[str, str]] = []
    models: dict[str, Any] = {}
    needed: dict[str, int] = {}
    numbers = itertools.count()

    def draw(node: Structure, entries: list[str]) -> list[str]:
        """Link the node to what comes before it, and give its exits."""
        if isinstance(node, str):
            life = system.components[node].life
            assert life is not None
            block = f"{node} again {next(numbers)}" if node in models else node
            models[block] = node if node in models else Weibull.from_params([life.scale, life.shape])
            edges.extend((entry, block) for entry in entries)
            return [block]
        if node.kind == "series":
            for child in node.of:
                entries = draw(child, entries)
            return entries
        ends = [draw(child, entries) for child in node.of]
        if node.kind == "parallel":
            return list(itertools.chain(*ends))
        return [join([exits[0] if len(exits) == 1 else join(exits, 1) for exits in ends], node.k)]

    def join(exits: list[str], k: int) -> str:
        name = f"join {next(numbers)}"
        models[name], needed[name] = PerfectReliability, k
        edges.extend((one, name) for one in exits)
        return name

    edges.extend([(one, "out") for one in draw(system.tree(), ["in"])])
    return NonRepairableRBD(edges, models, k=needed)


def line(size: int, stage: Callable[[list[str]], Any], width: int) -> System:
    rng = np.random.default_rng(size)
    names = [f"U{index}" for index in range(size)]
    laws = {name: {"life": {"shape": rng.uniform(1, 3), "scale": rng.uniform(80, 300)}} for name in names}
    stages = [stage(names[start : start + width]) for start in range(0, size, width)]
    return parse(System, {"components": laws, "structure": {"series": stages}})


def parallel(names: list[str]) -> Any:
    return {"parallel": names}


def vote(names: list[str]) -> Any:
    return {"k_of_n": {"k": 3, "of": names}}


def bridge(names: list[str]) -> Any:
    a, b, c, d, e = names
    return {"parallel": [{"series": path} for path in ([a, b], [c, d], [a, e, d], [c, e, b])]}


def best_time(run: Callable[[], object], repeats: int = 5) -> float:
    """In milliseconds of processor time."""
    spans = []
    for _ in range(repeats):
        start = time.process_time()
        run()
        spans.append(time.process_time() - start)
    return 1000 * min(spans)


def ours(system: System) -> Array:
    return SystemLife.of(system).reliability(TIMES)


def theirs(system: System) -> Any:
    return peer_diagram(system).sf(TIMES)


def main() -> None:
    cases = [("stages of 4 in parallel", line(size, parallel, 4)) for size in (100, 200, 400, 800, 1600)]
    cases += [("stages of 3 out of 5", line(100, vote, 5)), ("bridges (shared units)", line(100, bridge, 5))]
    print(f"{'milliseconds':30}{'build and evaluate':>32}{'evaluate again':>32}{'hazard':>32}")
    print(
        f"{'structure':24}{'units':>6}" + f"{'Wearplan':>11}{'RePyability':>13}{'ratio':>8}" * 3 + f"{'gap in R':>11}"
    )
    for title, system in cases:
        life, peer = SystemLife.of(system), peer_diagram(system)
        gap = np.abs(life.reliability(TIMES) - peer.sf(TIMES)).max()
        whole = best_time(partial(ours, system)), best_time(partial(theirs, system), 3)
        again = best_time(partial(life.reliability, TIMES)), best_time(partial(peer.sf, TIMES))
        hazard = best_time(partial(life.hazard, TIMES)), best_time(partial(peer.hf, TIMES), 3)
        figures = "".join(f"{own:11.1f}{other:13.1f}{own / other:8.2f}" for own, other in (whole, again, hazard))
        print(f"{title:24}{len(system.components):6}{figures}{gap:11.0e}", flush=True)


if __name__ == "__main__":
    main()
