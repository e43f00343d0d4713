"""Names for gates that are the same in every circuit, so that work shared by two formulas is seen
to be shared even if different processes compiled them.
"""

from collections.abc import Hashable, Iterable

from zenith.engine.ir.circuit import Circuit, Node, Op

_PRIME = 4_294_967_291


class Fingerprints:
    """A gate's is a hash of its operation and its operands'. A collision would only miscount."""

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
