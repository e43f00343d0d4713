"""The assembler: it schedules a circuit's gates as instructions, and allocates registers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zenith.engine.backend.listing import Instruction
from zenith.engine.backend.program import Program
from zenith.engine.ir.circuit import Circuit, Node, Op, shifted
from zenith.engine.ir.optimiser import optimised

_MOST_OPTIMISED = 10_000
"""Gates. A larger circuit is a table of cases, which takes seconds to optimise and gains little."""


class _Step(NamedTuple):
    """An instruction on nodes. `to` is the node that it writes, or an output column."""

    op: Op
    to: int
    reads: Sequence[Node] = ()
    """The operands. The last one is shifted and masked."""
    shift: int = 0
    mask: int = 0
    immediate: int = 0


def assemble(
    circuit: Circuit,
    *,
    bitboards: Sequence[Node] = (),
    integers: Sequence[Node] = (),
    optimise: bool = True,
) -> Program:
    """A program whose output row is the bitboards, then the integers.

    Optimising takes about as long as running the program on 100,000 states.
    """
    roots = [*bitboards, *integers]
    if optimise and len(circuit.cone(roots)) <= _MOST_OPTIMISED:
        circuit, roots = optimised(circuit, roots)
    schedule, column = _Schedule(circuit), 0
    for position, root in enumerate(roots):
        is_bitboard = position < len(bitboards)
        schedule.store(Op.STORE if is_bitboard else Op.STORE_NUMBER, column, root)
        column += circuit.width if is_bitboard else 1
    code, registers = _allocated(schedule.steps)
    constants = b"".join(bits.to_bytes(8 * circuit.width, "little") for bits in schedule.constants)
    return Program(
        np.array(code, np.int32).reshape(-1, len(Instruction._fields)),
        np.frombuffer(constants, "<u8").astype(np.uint64).reshape(-1, circuit.width),
        registers,
        circuit.width,
        column,
    )


class _Schedule:
    """Instruction scheduling in depth-first order, which keeps few values alive at once."""

    def __init__(self, circuit: Circuit) -> None:
        self.steps: list[_Step] = []
        self.constants = {circuit.full: 0}
        self._circuit = circuit
        self._homes: dict[Node, Node] = {}
        """For each computed node, the node whose register holds it."""

    def store(self, op: Op, column: int, node: Node) -> None:
        self._compute(self._read(node))
        self._emit(op, column, [node])

    def _compute(self, root: Node) -> None:
        circuit, homes, stack = self._circuit, self._homes, [root]
        while stack:
            if (node := stack[-1]) in homes:
                stack.pop()
                continue
            op, a, b = circuit.gates[node]
            if op == Op.FIXPOINT:
                self._loop(a)
                homes[node] = circuit.loops[a].variables[b]
                continue
            operands = self._operands(node)
            needed = [*operands[:-1], self._read(operands[-1], node)] if operands else ()
            if waiting := [each for each in needed if each not in homes]:
                stack += sorted(waiting, key=circuit.depth.__getitem__)
            else:
                self._gate(node, operands)
                homes[node] = node

    def _read(self, operand: Node, reader: Node | None = None) -> Node:
        """The node in whose register an instruction finds its last operand."""
        # On a wide board a shift is expensive, so it is kept for whatever else needs it.
        if operand in self._homes or (self._circuit.width > 1 and operand != reader):
            return operand
        return self._circuit.source(operand)[0]

    def _operands(self, node: Node) -> Sequence[Node]:
        """A gate's operands, with a shift or mask last, where it needs no instruction."""
        gates = self._circuit.gates
        op, a, b = gates[node]
        if op in (Op.SHIFT, Op.MASK):
            return (node,)
        if op in (Op.AND, Op.OR) and gates[a].op in (Op.SHIFT, Op.MASK) and a not in self._homes:
            return b, a
        return gates[node].operands

    def _gate(self, node: Node, operands: Sequence[Node]) -> None:
        op, a, _ = self._circuit.gates[node]
        if op == Op.INPUT:
            self.steps.append(_Step(op, node, immediate=a))
        elif op == Op.CONSTANT:
            self.steps.append(_Step(op, node, mask=self._constant(a)))
        else:
            self._emit(Op.MOVE if op in (Op.SHIFT, Op.MASK) else op, node, operands)

    def _emit(self, op: Op, to: int, operands: Sequence[Node]) -> None:
        *first, last = operands
        circuit, read = self._circuit, self._read(last, to if op == Op.MOVE else None)
        shift = mask = 0
        if read != last:
            shift, bits = circuit.source(last)[1], circuit.support[last]
            if bits != shifted(circuit.support[read], shift) & circuit.full:
                mask = self._constant(bits)
        self.steps.append(_Step(op, to, [self._homes[n] for n in (*first, read)], shift, mask))

    def _constant(self, bits: int) -> int:
        return self.constants.setdefault(bits, len(self.constants))

    def _loop(self, number: int) -> None:
        circuit = self._circuit
        variables, bodies, _ = circuit.loops[number]
        if variables[0] in self._homes:
            return
        self._hoist(bodies, frozenset[int]().union(*(circuit.within[b] for b in bodies)) - {number})
        for variable in variables:
            self.steps.append(_Step(Op.CONSTANT, variable, mask=self._constant(0)))
            self._homes[variable] = variable
        start = len(self.steps)
        for body in bodies:
            self._compute(self._read(body))
        for variable, body in zip(variables, bodies, strict=True):
            self._emit(Op.GROW, variable, [variable, body])
        self.steps.append(_Step(Op.REPEAT, 0, immediate=start))

    def _hoist(self, bodies: Sequence[Node], enclosing: frozenset[int]) -> None:
        """Loop-invariant code motion: compute before a loop whatever does not change in it."""
        seen, stack = set(), list(bodies)
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                if self._circuit.within[node] <= enclosing:
                    self._compute(node)
                else:
                    stack += self._circuit.operands(node)


def _last_uses(steps: list[_Step]) -> dict[Node, int]:
    """Liveness analysis: the step after which each node's register is free."""
    born: dict[Node, int] = {}
    last: dict[Node, int] = {}
    for position, (op, to, reads, _, _, start) in enumerate(steps):
        if op < Op.GROW:
            born[to] = position
        for node in reads:
            last[node] = position
        if op == Op.REPEAT:
            # What a loop reads from before its start must last through every pass.
            inside = (node for inner in steps[start:position] for node in inner.reads)
            last.update((node, position) for node in inside if born[node] < start)
    return last


def _allocated(steps: list[_Step]) -> tuple[list[tuple[int, ...]], int]:
    """Linear-scan register allocation: the instructions, and how many registers they use."""
    expiring: dict[int, list[Node]] = {}
    for node, position in _last_uses(steps).items():
        expiring.setdefault(position, []).append(node)
    registers: dict[Node, int] = {}
    free: list[int] = []
    code: list[tuple[int, ...]] = []
    count = 0
    for position, (op, to, reads, shift, mask, immediate) in enumerate(steps):
        a, b = (registers[reads[0]], registers[reads[-1]]) if reads else (0, immediate)
        for node in expiring.get(position, ()):
            free.append(registers[node])
        if op < Op.GROW:
            registers[to] = free.pop() if free else count
            count = max(count, registers[to] + 1)
        code.append((int(op), registers[to] if op <= Op.GROW else to, a, b, shift, mask))
    return code, count
