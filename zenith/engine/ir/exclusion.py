"""Proving that two nodes never both have a bit set, from the literals that each one implies."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from zenith.engine.ir.circuit import ONES, Circuit, Node, Op

_DEEPEST = 12


class _Cube(NamedTuple):
    """The nodes that have a bit set, and the truth values that are false, if some node has one."""

    true: frozenset[Node]
    false: frozenset[Node]


class Exclusion:
    """A sound but incomplete test, which recognises the branches of a conditional."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._cubes: dict[tuple[Node, int], _Cube] = {}
        self._choices: dict[Node, Hashable] = {}

    def declare(self, choice: Hashable, options: Iterable[Node]) -> None:
        """Record that at most one of a choice's options is ever true."""
        self._choices.update(dict.fromkeys(options, choice))

    def are_exclusive(self, a: Node, b: Node) -> bool:
        first, second = self._cube(a), self._cube(b)
        return (
            any(self._implies(first, node) for node in second.false - first.false)
            or any(self._implies(second, node) for node in first.false - second.false)
            or not self._chosen(first.true - second.true).isdisjoint(
                self._chosen(second.true - first.true)
            )
        )

    def _chosen(self, nodes: Iterable[Node]) -> set[Hashable]:
        """The choices that some true nodes make. To equal a constant is to choose a value."""
        gates, choices = self._circuit.gates, set()
        for node in nodes:
            op, a, b = gates[node]
            if node in self._choices:
                choices.add(self._choices[node])
            elif op == Op.EQUAL and gates[b].op == Op.CONSTANT:
                choices.add((Op.EQUAL, a))
        return choices

    def _implies(self, cube: _Cube, node: Node, depth: int = _DEEPEST // 2) -> bool:
        if node == ONES or node in cube.true:
            return True
        op, a, b = self._circuit.gates[node]
        if op == Op.AND_NOT:
            return bool(depth) and b in cube.false and self._implies(cube, a, depth - 1)
        if op not in (Op.AND, Op.OR) or not depth:
            return False
        return (all if op == Op.AND else any)(self._implies(cube, x, depth - 1) for x in (a, b))

    def _cube(self, node: Node, depth: int = _DEEPEST) -> _Cube:
        if (node, depth) not in self._cubes:
            true, false = self._beneath(node, depth - 1) if depth else _NOTHING
            self._cubes[node, depth] = _Cube(true | {node}, false)
        return self._cubes[node, depth]

    def _beneath(self, node: Node, depth: int) -> _Cube:
        op, a, b = self._circuit.gates[node]
        if op in (Op.MASK, Op.SHIFT, Op.ANY):
            return self._cube(a, depth)
        if op not in (Op.AND, Op.OR, Op.AND_NOT):
            return _NOTHING
        left = self._cube(a, depth)
        if op == Op.AND_NOT:
            return _Cube(left.true, left.false | {b}) if b in self._circuit.uniform else left
        right = self._cube(b, depth)
        if op == Op.AND:
            return _Cube(left.true | right.true, left.false | right.false)
        return _Cube(left.true & right.true, left.false & right.false)


_NOTHING = _Cube(frozenset(), frozenset())
