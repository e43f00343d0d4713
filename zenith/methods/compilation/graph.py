"""The paper's execution language: an AND/OR/NOT graph in which equal nodes are shared."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

Node = int

FALSE: Node = 0
TRUE: Node = 1


class NodeKind(StrEnum):
    AND = "AND"
    OR = "OR"
    NOT = "NOT"
    INPUT = "Input"

    @property
    def decisive(self) -> Node:
        """The constant that settles an AND or an OR, whatever its other children are."""
        return TRUE if self is NodeKind.OR else FALSE


class NodeTag(NamedTuple):
    """The key by which nodes are hash-consed: nodes with equal tags have the same meaning."""

    kind: NodeKind
    children: tuple[Node, ...] = ()
    number: int = 0
    """The number that tells one input from another."""


class Graph:
    """The nodes in topological order. The constants are no node's children."""

    def __init__(self) -> None:
        self.gates = [NodeTag(NodeKind.OR), NodeTag(NodeKind.AND)]
        self._nodes = {gate: node for node, gate in enumerate(self.gates)}

    def input(self) -> Node:
        """A new input."""
        return self._node(NodeTag(NodeKind.INPUT, number=len(self.gates)))

    def negate(self, node: Node) -> Node:
        if node in (FALSE, TRUE):
            return TRUE - node
        kind, children, _ = self.gates[node]
        return children[0] if kind is NodeKind.NOT else self._node(NodeTag(NodeKind.NOT, (node,)))

    def join(self, kind: NodeKind, children: Iterable[Node]) -> Node:
        """The AND or the OR of nodes that are not constants, in any order and however often."""
        distinct = tuple(sorted(set(children)))
        return distinct[0] if len(distinct) == 1 else self._node(NodeTag(kind, distinct))

    def cone(self, roots: Iterable[Node]) -> list[Node]:
        """The nodes that the roots need, children first. Constants are not counted as nodes."""
        seen, stack = set(), list(roots)
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                stack += self.gates[node].children
        return sorted(seen - {FALSE, TRUE})

    def census(self, roots: Iterable[Node]) -> dict[NodeKind, int]:
        kinds = [self.gates[node].kind for node in self.cone(roots)]
        return {kind: kinds.count(kind) for kind in NodeKind}

    def layers(self) -> list[int]:
        """For each node, the length of the longest path down to an input."""
        layers: list[int] = []
        for gate in self.gates:
            layers.append(max((layers[child] + 1 for child in gate.children), default=0))
        return layers

    def _node(self, gate: NodeTag) -> Node:
        node = self._nodes.setdefault(gate, len(self.gates))
        if node == len(self.gates):
            self.gates.append(gate)
        return node
