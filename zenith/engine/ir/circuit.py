"""The circuit: a hash-consed graph of bitboard operations, in which equal gates are one node."""

from collections.abc import Hashable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

Node = int

ONES: Node = 0
ZERO: Node = 1
LOOP_PASSES = 8
"""How many times a loop's body is charged for. The true number depends on the state."""
_PRIME = 4_294_967_291


class Op(IntEnum):
    """The evaluator's instructions, numbered as in interpreter.h."""

    INPUT = 0
    CONSTANT = 1
    MOVE = 2
    ANY = 3
    COUNT = 4
    AND = 5
    OR = 6
    AND_NOT = 7
    ADD = 8
    SUBTRACT = 9
    MULTIPLY = 10
    LESS = 11
    EQUAL = 12
    GROW = 13
    REPEAT = 14
    STORE = 15
    STORE_NUMBER = 16
    # These two become a part of the instruction that reads them.
    MASK = 17
    SHIFT = 18
    # These two become the instructions of a loop.
    VARIABLE = 19
    FIXPOINT = 20


_UNARY = frozenset({Op.MASK, Op.SHIFT, Op.ANY, Op.COUNT})
_BINARY = frozenset(map(Op, range(Op.AND, Op.EQUAL + 1)))
_FREE = frozenset({Op.INPUT, Op.CONSTANT, Op.FIXPOINT})


class Gate(NamedTuple):
    """An operation on the nodes `a` and `b`, or with `a` or `b` as an immediate value."""

    op: Op
    a: int
    b: int = 0

    @property
    def operands(self) -> tuple[Node, ...]:
        if self.op in _BINARY:
            return self.a, self.b
        return (self.a,) if self.op in _UNARY else ()


class Loop(NamedTuple):
    """A least fixpoint: variables start empty, and are ORed with their bodies until stable."""

    variables: Sequence[Node]
    bodies: Sequence[Node]
    label: int
    """Identifies the recursion, and is the same in every circuit."""


def shifted(bits: int, distance: int) -> int:
    return bits << distance if distance >= 0 else bits >> -distance


class Circuit:
    """Builds gates. A node's value is a bitboard of `width` words, or an integer in each word."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.full = (1 << 64 * width) - 1
        self.gates: list[Gate] = []
        self.support: list[int] = []
        """For each node, the bits that can ever be set."""
        self.depth: list[int] = []
        self._operands: list[Sequence[Node]] = []
        self.uniform: set[Node] = set()
        """The truth values: nodes with every bit set, or none."""
        self.within: list[frozenset[int]] = []
        """For each node, the loops whose variables it depends on."""
        self.loops: list[Loop] = []
        self._nodes: dict[Gate, Node] = {}
        self.uniform.update((self.constant(self.full), self.constant(0)))

    def input(self, slot: int) -> Node:
        return self._node(Gate(Op.INPUT, slot), self.full)

    def constant(self, bits: int) -> Node:
        return self._node(Gate(Op.CONSTANT, bits), bits)

    def integer(self, value: int) -> Node:
        return self.constant(self.repeated(value % 2**64))

    def repeated(self, bits: int) -> int:
        """The bitboard with the same 64 bits in each word, which is how integers are held."""
        return self.full // (2**64 - 1) * bits

    def mask(self, node: Node, bits: int) -> Node:
        kept = self.support[node] & bits
        if kept == self.support[node]:
            return node
        if self.gates[node].op == Op.CONSTANT or not kept:
            return self.constant(kept)
        return self._node(Gate(Op.MASK, node, kept), kept)

    def shift(self, node: Node, distance: int) -> Node:
        """Move bits up by `distance`, or down if it is negative."""
        if not distance:
            return node
        support = shifted(self.support[node], distance) & self.full
        if self.gates[node].op == Op.CONSTANT or not support:
            return self.constant(support)
        return self._node(Gate(Op.SHIFT, node, distance), support)

    def both(self, a: Node, b: Node) -> Node:
        a, b = sorted((a, b))
        if a in (ONES, b):
            return b
        return self._logic(Gate(Op.AND, a, b), self.support[a] & self.support[b])

    def either(self, a: Node, b: Node) -> Node:
        a, b = sorted((a, b))
        if a in (ZERO, b):
            return b
        return self._logic(Gate(Op.OR, a, b), self.support[a] | self.support[b])

    def without(self, a: Node, b: Node) -> Node:
        return self._logic(Gate(Op.AND_NOT, a, b), self.support[a])

    def test(self, op: Op, a: Node, b: Node = 0) -> Node:
        """A truth value: ANY of a bitboard, or LESS or EQUAL of two integers."""
        node = self._node(Gate(op, a, b), self.full)
        self.uniform.add(node)
        return node

    def arithmetic(self, op: Op, a: Node, b: Node = 0) -> Node:
        """An integer: the COUNT of a bitboard, or the result of an operation on two integers."""
        return self._node(Gate(op, a, b), self.full)

    def apply(self, op: Op, a: int, b: int) -> Node:
        """The node of any gate that is not a loop's."""
        if op in (Op.INPUT, Op.CONSTANT):
            return self.input(a) if op == Op.INPUT else self.constant(a)
        if op in (Op.ANY, Op.LESS, Op.EQUAL):
            return self.test(op, a, b)
        builder = _BUILDERS.get(op)
        return builder(self, a, b) if builder else self.arithmetic(op, a, b)

    def open_loop(self, supports: Sequence[int], label: int) -> tuple[int, list[Node]]:
        """A new loop's number and variables."""
        loop = len(self.loops)
        gates = (Gate(Op.VARIABLE, loop, k) for k in range(len(supports)))
        variables = [self._node(*pair) for pair in zip(gates, supports, strict=True)]
        for variable in variables:
            self.within[variable] = frozenset({loop})
        self.loops.append(Loop(variables, (), label))
        return loop, variables

    def close_loop(self, loop: int, bodies: Sequence[Node]) -> list[Node]:
        """The values of a loop's variables once they have stopped growing."""
        variables = self.loops[loop].variables
        self.loops[loop] = self.loops[loop]._replace(bodies=bodies)
        enclosing = frozenset[int]().union(*(self.within[body] for body in bodies)) - {loop}
        results, operands = [], (*variables, *bodies)
        for k, variable in enumerate(variables):
            results.append(self._node(Gate(Op.FIXPOINT, loop, k), self.support[variable]))
            self.within[results[-1]], self._operands[results[-1]] = enclosing, operands
        return results

    def operands(self, node: Node) -> Sequence[Node]:
        return self._operands[node]

    def source(self, node: Node) -> tuple[Node, int]:
        """The node beneath a node's shifts and masks, and their total shift.

        The given node equals that source, so shifted and then masked to the given node's support.
        """
        distance = 0
        while (gate := self.gates[node]).op in (Op.SHIFT, Op.MASK):
            node, distance = gate.a, distance + gate.b * (gate.op == Op.SHIFT)
        return node, distance

    def cone(self, roots: Iterable[Node]) -> set[Node]:
        """The roots' fan-in cone: every node that they depend on."""
        seen, stack, operands = set(), list(roots), self._operands
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                stack += operands[node]
        return seen

    def cost(self, node: Node) -> int:
        """A node's cost for each state: width * LOOP_PASSES ** (its enclosing loops)."""
        if self.gates[node].op in _FREE:
            return 0
        passes: int = LOOP_PASSES ** len(self.within[node])
        return self.width * passes

    def _logic(self, gate: Gate, support: int) -> Node:
        node = self._node(gate, support)
        if gate.a in self.uniform and gate.b in self.uniform:
            self.uniform.add(node)
        return node

    def _node(self, gate: Gate, support: int) -> Node:
        node = self._nodes.get(gate)
        if node is None:
            node = self._nodes[gate] = len(self.gates)
            depth, within, operands = 0, _OUTSIDE, gate.operands
            for operand in operands:
                depth = max(depth, self.depth[operand] + 1)
                within = within | self.within[operand] if self.within[operand] else within
            self.gates.append(gate)
            self.support.append(support)
            self.depth.append(depth)
            self._operands.append(operands)
            self.within.append(within)
        return node


_OUTSIDE: frozenset[int] = frozenset()
_BUILDERS = {
    Op.MASK: Circuit.mask,
    Op.SHIFT: Circuit.shift,
    Op.AND: Circuit.both,
    Op.OR: Circuit.either,
    Op.AND_NOT: Circuit.without,
}


class Fingerprints:
    """Structural hashes of gates, which are equal in every circuit and so in every process.

    They reveal the work that two formulas share. A collision would only miscount a cost.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._names: dict[Node, int] = {}
        self._costs: dict[Node, int] = {}

    def costs(self, roots: Iterable[Node]) -> dict[Hashable, int]:
        """The cost of each gate that the roots need, by its fingerprint."""
        cone, names, costs = self._circuit.cone(roots), self._names, self._costs
        for node in sorted(cone.difference(names)):
            names[node], costs[node] = self._name(node), self._circuit.cost(node)
        return {names[node]: costs[node] for node in cone}

    def _name(self, node: Node) -> int:
        circuit, (op, a, b) = self._circuit, self._circuit.gates[node]
        operands = [self._names[operand] for operand in circuit.operands(node)]
        if op in (Op.AND, Op.OR):
            operands.sort()
        if op in (Op.VARIABLE, Op.FIXPOINT):
            a = circuit.loops[a].label
        # Python hashes -1 as it does -2, and 2**61 as it does 1. A remainder tells them apart.
        immediates = [(n, n % _PRIME) for n in (a, b)[len(circuit.gates[node].operands) :]]
        return hash((int(op), *operands, *immediates))
