"""Integers that depend on the state, such as counts, with their arithmetic."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import NamedTuple

from zenith.engine.ir.circuit import ONES, Circuit, Node, Op
from zenith.engine.ir.words import Word, WordBuilder
from zenith.errors import CompileError
from zenith.logic.terms import Term, Var, arguments, indicator

_OPERATIONS: dict[tuple[str, int], tuple[Op, Callable[[int, int], int]]] = {
    ("+", 2): (Op.ADD, operator.add),
    ("-", 2): (Op.SUBTRACT, operator.sub),
    ("*", 2): (Op.MULTIPLY, operator.mul),
}
# Each comparison as a test, whether its operands change places, and whether it is negated.
_COMPARISONS = {
    "<": (Op.LESS, False, False),
    ">": (Op.LESS, True, False),
    ">=": (Op.LESS, False, True),
    "=<": (Op.LESS, True, True),
    "=:=": (Op.EQUAL, False, False),
    "=\\=": (Op.EQUAL, False, True),
}


class Number(NamedTuple):
    """A node that holds an integer, with its bounds by interval arithmetic."""

    node: Node
    low: int
    high: int


def constant(circuit: Circuit, value: int) -> Number:
    return _bounded(circuit.integer(value), value, value)


def popcount(words: WordBuilder, word: Word) -> Number:
    if word.node == ONES:
        return constant(words.circuit, word.mask.bit_count())
    node = words.circuit.arithmetic(Op.COUNT, words.unshifted(word))
    return Number(node, 0, word.mask.bit_count())


def apply(circuit: Circuit, name: str, a: Number, b: Number) -> Number:
    op, function = _OPERATIONS[name, 2]
    extremes = [function(x, y) for x in (a.low, a.high) for y in (b.low, b.high)]
    if min(extremes) == max(extremes):
        return constant(circuit, extremes[0])
    if b.low == b.high == (1 if op == Op.MULTIPLY else 0):
        return a
    return _bounded(circuit.arithmetic(op, a.node, b.node), min(extremes), max(extremes))


def total(circuit: Circuit, numbers: Iterable[Number]) -> Number:
    return reduce(lambda a, b: apply(circuit, "+", b, a), numbers, constant(circuit, 0))


def compare(circuit: Circuit, name: str, a: Number, b: Number) -> Node:
    op, swapped, negated = _COMPARISONS[name]
    node = circuit.test(op, b.node, a.node) if swapped else circuit.test(op, a.node, b.node)
    return circuit.without(ONES, node) if negated else node


def is_polynomial(expression: Term) -> bool:
    """Whether the evaluator has the operations for an expression."""
    if isinstance(expression, int | Var):
        return True
    return indicator(expression) in _OPERATIONS and all(map(is_polynomial, arguments(expression)))


def evaluate(circuit: Circuit, expression: Term, values: Mapping[Var, object]) -> Number:
    value = values[expression] if isinstance(expression, Var) else expression
    if isinstance(value, Number):
        return value
    if isinstance(value, int):
        return constant(circuit, value)
    if isinstance(expression, Var):
        raise CompileError(f"{expression.stem} meets a count, but is not always an integer")
    a, b = (evaluate(circuit, operand, values) for operand in arguments(expression))
    return apply(circuit, indicator(expression)[0], a, b)


def _bounded(node: Node, low: int, high: int) -> Number:
    if max(-low, high) >= 2**63:
        raise CompileError("an integer may not fit in 64 bits")
    return Number(node, low, high)
