"""Connects a problem's components to the circuit of its availability."""

import numpy as np

from core.arrays import Array
from core.planning.circuit import ZERO, Circuit, Expectation, Instruction
from core.planning.problem import Problem
from core.planning.stages import lay_out, stages_of
from core.planning.wear import fixed_states
from core.system.sharing import SharingGroup


class Wiring:
    """The circuit of a whole system: each level of demand is met if every stage meets it."""

    def __init__(self, problem: Problem) -> None:
        self.circuit = Circuit()
        self.fixed = fixed_states(problem)
        self.rows: dict[str, int] = {}
        self.stages: dict[str, int] = {}
        self.groups: list[tuple[SharingGroup, int]] = []
        self._feeds: dict[str, list[int]] = {}
        layouts = [lay_out(problem.system, stage) for stage in stages_of(problem.system.tree())]
        met = []
        for index, layout in enumerate(layouts):
            sources = [self._source(unit, index) for unit in layout.units]
            expectation = Expectation(self.circuit, layout.function, sources)
            met.append([expectation.of(level) for level in layout.meets])
        self.result = ZERO
        for share, stages in zip(layouts[0].shares.tolist(), zip(*met, strict=True), strict=True):
            everywhere = self.circuit.product(stages)
            self.result = self.circuit.add_product(self.result, self.circuit.constant(share), everywhere)
        self.instructions = self.circuit.needed_for(self.result)

    def _source(self, unit: str | SharingGroup, stage: int) -> list[int]:
        if isinstance(unit, str) and unit in self.fixed:
            return [self.circuit.new_row(chance) for chance in self.fixed[unit]]
        if isinstance(unit, str):
            self.rows[unit], self.stages[unit] = self.circuit.new_row(1.0), stage
            self._feeds[unit] = [self.rows[unit]]
            # Of two states, the circuit reads the second alone.
            return [ZERO, self.rows[unit]]
        rows = [self.circuit.new_row(float(state == 0)) for state in range(len(unit.working))]
        self.groups.append((unit, rows[0]))
        for name in unit.names:
            self.rows[name], self.stages[name], self._feeds[name] = self.circuit.new_row(1.0), stage, rows
        return rows

    def depending_on(self, name: str) -> list[Instruction]:
        changed, program = set(self._feeds[name]), []
        for instruction in self.instructions:
            if not changed.isdisjoint(instruction):
                changed.add(instruction.row)
                program.append(instruction)
        return program

    def start_values(self, steps: int) -> Array:
        values = np.empty((len(self.circuit.starts), steps))
        for row, start in enumerate(self.circuit.starts):
            values[row] = start
        for row, base, chance, high, low in self.instructions:
            values[row] = values[base] + values[chance] * (values[high] - values[low])
        return values
