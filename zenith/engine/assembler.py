"""From a circuit to instructions: put the gates in order, then give them registers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zenith.engine.circuit import Circuit, Node, Op
from zenith.engine.program import Program


class _Step(NamedTuple):
    """An instruction on nodes. `to` is the node that it writes, or an output column."""

    op: Op
    to: int
    reads: Sequence[Node] = ()
    immediate: int = 0


def assemble(
    circuit: Circuit, *, bitboards: Sequence[Node] = (), integers: Sequence[Node] = ()
) -> Program:
    """A program whose output row is the bitboards, then the integers."""
    schedule = _Schedule(circuit)
    column = 0
    for op, nodes, words in ((Op.STORE, bitboards, circuit.width), (Op.STORE_NUMBER, integers, 1)):
        for node in nodes:
            schedule.compute(node)
            schedule.emit(op, column, [node])
            column += words
    code, registers = _allocated(schedule)
    words_of = [
        [bits >> 64 * w & 2**64 - 1 for w in range(circuit.width)] for bits in schedule.constants
    ]
    return Program(
        np.array(code, np.int32), np.array(words_of, np.uint64), registers, circuit.width, column
    )


class _Schedule:
    """Steps in depth-first order, which keeps few values alive at once."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.steps: list[_Step] = []
        self.constants: dict[int, int] = {}
        self._homes: dict[Node, Node] = {}
        """For each computed node, the node whose register holds it."""

    def emit(self, op: Op, to: int, reads: Sequence[Node] = (), immediate: int = 0) -> None:
        if op in (Op.CONSTANT, Op.MASK):
            immediate = self.constants.setdefault(immediate, len(self.constants))
        self.steps.append(_Step(op, to, [self._homes[node] for node in reads], immediate))

    def compute(self, root: Node) -> None:
        stack = [root]
        while stack:
            node = stack[-1]
            gate = self.circuit.gates[node]
            if node in self._homes:
                stack.pop()
            elif gate.op == Op.FIXPOINT:
                self._loop(gate.a)
                self._homes[node] = self.circuit.loops[gate.a].variables[gate.b]
            elif waiting := [operand for operand in gate.operands if operand not in self._homes]:
                stack += waiting[::-1]
            else:
                self.emit(gate.op, node, gate.operands, gate.b if gate.operands else gate.a)
                self._homes[node] = node

    def _loop(self, number: int) -> None:
        variables, bodies = self.circuit.loops[number]
        if variables[0] in self._homes:
            return
        enclosing = frozenset[int]().union(*(self.circuit.within[b] for b in bodies)) - {number}
        self._hoist(bodies, enclosing)
        for variable in variables:
            self.emit(Op.CONSTANT, variable)
            self._homes[variable] = variable
        start = len(self.steps)
        for body in bodies:
            self.compute(body)
        for variable, body in zip(variables, bodies, strict=True):
            self.emit(Op.GROW, variable, [body, variable])
        self.emit(Op.REPEAT, 0, (), start)

    def _hoist(self, bodies: Sequence[Node], enclosing: frozenset[int]) -> None:
        """Compute before a loop whatever does not change within it."""
        seen, stack = set(), list(bodies)
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                if self.circuit.within[node] <= enclosing:
                    self.compute(node)
                else:
                    stack += self.circuit.operands(node)


def _last_uses(steps: list[_Step]) -> dict[Node, int]:
    """The step after which each node's register is free."""
    born: dict[Node, int] = {}
    last: dict[Node, int] = {}
    for position, step in enumerate(steps):
        if step.op < Op.GROW:
            born[step.to] = position
        last.update(dict.fromkeys(step.reads, position))
        if step.op == Op.REPEAT:
            # What a loop reads from before its start must last through every pass.
            reads = (node for inner in steps[step.immediate : position] for node in inner.reads)
            last.update((node, position) for node in reads if born[node] < step.immediate)
    return last


def _allocated(schedule: _Schedule) -> tuple[list[tuple[int, int, int, int]], int]:
    expiring: dict[int, list[Node]] = {}
    for node, position in _last_uses(schedule.steps).items():
        expiring.setdefault(position, []).append(node)
    registers: dict[Node, int] = {}
    free: list[int] = []
    code, count = [], 1
    for position, (op, to, reads, immediate) in enumerate(schedule.steps):
        a = registers[reads[0]] if reads else 0
        b = registers[reads[1]] if len(reads) > 1 else immediate
        free += [registers[node] for node in expiring.get(position, ())]
        if op < Op.GROW:
            if not free:
                free.append(count)
                count += 1
            registers[to] = free.pop()
        code.append((int(op), registers[to] if op <= Op.GROW else to, a, b))
    return code, count
