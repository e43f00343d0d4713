"""Integers that depend on the state, such as counts and counters, with Prolog's arithmetic."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple

from zenith.engine.ir.circuit import ONES, ZERO, Circuit, Node, Op
from zenith.engine.ir.words import Word, WordBuilder
from zenith.errors import CompileError
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator

# Each comparison as a test, whether its operands change places, and whether it is negated.
_COMPARISONS = {
    "<": (Op.LESS, False, False),
    ">": (Op.LESS, True, False),
    ">=": (Op.LESS, False, True),
    "=<": (Op.LESS, True, True),
    "=:=": (Op.EQUAL, False, False),
    "=\\=": (Op.EQUAL, False, True),
}
DIVISIONS = frozenset((name, 2) for name in ("//", "div", "mod", "rem"))


class NoInstructionError(CompileError):
    """The evaluator's 64-bit instructions cannot do a calculation, so it must go case by case."""


class Number(NamedTuple):
    """A node that holds an integer, with its bounds by interval arithmetic.

    In a row of a relation, the bounds need only be true of the states in which the row holds.
    """

    node: Node
    low: int
    high: int

    def within(self, low: int, high: int) -> "Number":
        return Number(self.node, max(self.low, low), min(self.high, high))


def constant(circuit: Circuit, value: int) -> Number:
    return _bounded(circuit.integer(value), value, value)


def popcount(words: WordBuilder, word: Word) -> Number:
    if word.node == ONES:
        return constant(words.circuit, word.mask.bit_count())
    node = words.circuit.arithmetic(Op.COUNT, words.unshifted(word))
    return Number(node, 0, word.mask.bit_count())


def add(circuit: Circuit, a: Number, b: Number) -> Number:
    return b if a.low == a.high == 0 else _operation(circuit, Op.ADD, operator.add, a, b)


def subtract(circuit: Circuit, a: Number, b: Number) -> Number:
    return _operation(circuit, Op.SUBTRACT, operator.sub, a, b)


def multiply(circuit: Circuit, a: Number, b: Number) -> Number:
    return b if a.low == a.high == 1 else _operation(circuit, Op.MULTIPLY, operator.mul, a, b)


def total(circuit: Circuit, numbers: Iterable[Number]) -> Number:
    return reduce(lambda a, b: add(circuit, b, a), numbers, constant(circuit, 0))


def compare(circuit: Circuit, name: str, a: Number, b: Number) -> Node:
    """The truth value of a comparison, which is a constant if the bounds decide it."""
    op, swapped, negated = _COMPARISONS[name]
    a, b = (b, a) if swapped else (a, b)
    if a.high < b.low if op == Op.LESS else a.low == a.high == b.low == b.high:
        return ZERO if negated else ONES
    if a.low >= b.high if op == Op.LESS else a.high < b.low or b.high < a.low:
        return ONES if negated else ZERO
    node = circuit.test(op, a.node, b.node)
    return circuit.without(ONES, node) if negated else node


def narrowed(name: str, a: Number, b: Number) -> Number:
    """The number `a`, with the bounds that it has wherever its comparison with `b` holds."""
    if name == "=\\=":
        ends = (b.low == b.high == a.low, b.low == b.high == a.high)
        return a.within(a.low + ends[0], a.high - ends[1])
    low = {">": b.low + 1, ">=": b.low, "=:=": b.low}.get(name, a.low)
    return a.within(low, {"<": b.high - 1, "=<": b.high, "=:=": b.high}.get(name, a.high))


def selected(circuit: Circuit, cases: Iterable[tuple[Node, Number]]) -> Number:
    """A multiplexer: the number of the one case whose truth value holds, or zero if none does."""
    cases = list(cases)
    parts = (circuit.both(test, number.node) for test, number in cases if number.node != ZERO)
    low, high = min(n.low for _, n in cases), max(n.high for _, n in cases)
    return Number(reduce(circuit.either, parts, ZERO), low, high)


def maximum(circuit: Circuit, a: Number, b: Number) -> Number:
    if a.high <= b.low or b.high <= a.low:
        return b if a.high <= b.low else a
    chosen = _chosen(circuit, compare(circuit, "<", a, b), b, a)
    return Number(chosen.node, max(a.low, b.low), max(a.high, b.high))


def minimum(circuit: Circuit, a: Number, b: Number) -> Number:
    if a.high <= b.low or b.high <= a.low:
        return a if a.high <= b.low else b
    chosen = _chosen(circuit, compare(circuit, "<", a, b), a, b)
    return Number(chosen.node, min(a.low, b.low), min(a.high, b.high))


def extreme(circuit: Circuit, cases: Sequence[tuple[Node, Number]], *, is_greatest: bool) -> Number:
    """The greatest or the least of the numbers whose truth values hold, provided that one does."""
    low, high = min(n.low for _, n in cases), max(n.high for _, n in cases)
    best = constant(circuit, low if is_greatest else high)
    for test, number in sorted(cases, key=lambda case: case[1].low, reverse=not is_greatest):
        # Constants come in order, so that no comparison is left to run.
        better = (maximum if is_greatest else minimum)(circuit, best, number)
        best = _chosen(circuit, test, better, best)
    return Number(best.node, low, high)


def is_supported(expression: Term) -> bool:
    """Whether the evaluator has the operations for an expression."""
    if isinstance(expression, int | Var):
        return True
    return indicator(expression) in _FUNCTIONS and all(map(is_supported, arguments(expression)))


def evaluate(circuit: Circuit, expression: Term, values: Mapping[Var, object]) -> Number:
    value = values[expression] if isinstance(expression, Var) else expression
    if isinstance(value, Number):
        return value
    if isinstance(value, int):
        return constant(circuit, value)
    if isinstance(expression, Var):
        raise NoInstructionError(f"{expression.stem} meets a count, but is not always an integer")
    operands = (evaluate(circuit, operand, values) for operand in arguments(expression))
    return _FUNCTIONS[indicator(expression)](circuit, *operands)


def _operation(
    circuit: Circuit, op: Op, function: Callable[[int, int], int], a: Number, b: Number
) -> Number:
    extremes = [function(x, y) for x in (a.low, a.high) for y in (b.low, b.high)]
    if min(extremes) == max(extremes):
        return constant(circuit, extremes[0])
    if b.low == b.high == (1 if op == Op.MULTIPLY else 0):
        return a
    return _bounded(circuit.arithmetic(op, a.node, b.node), min(extremes), max(extremes))


def _chosen(circuit: Circuit, test: Node, a: Number, b: Number) -> Number:
    if test in (ONES, ZERO):
        return a if test == ONES else b
    node = circuit.either(circuit.both(a.node, test), circuit.without(b.node, test))
    return Number(node, min(a.low, b.low), max(a.high, b.high))


def _negative(circuit: Circuit, a: Number) -> Number:
    return subtract(circuit, constant(circuit, 0), a)


def _absolute(circuit: Circuit, a: Number) -> Number:
    larger = maximum(circuit, a, _negative(circuit, a))
    return larger.within(0, larger.high)


def _sign(circuit: Circuit, a: Number) -> Number:
    return minimum(circuit, maximum(circuit, a, constant(circuit, -1)), constant(circuit, 1))


def _floored(circuit: Circuit, a: Number, b: Number) -> Number:
    """`div` by a constant, as a multiplication by its reciprocal (Granlund and Montgomery)."""
    if b.low != b.high or not b.low:
        raise NoInstructionError("a divisor varies, or is zero")
    if (divisor := b.low) < 0:
        return _floored(circuit, _negative(circuit, a), _negative(circuit, b))
    low, high = a.low // divisor, a.high // divisor
    if low == high or divisor == 1:
        return constant(circuit, low) if low == high else a
    bias = min(low, 0)
    natural = subtract(circuit, a, constant(circuit, bias * divisor))
    bits = natural.high.bit_length() + divisor.bit_length()
    product = multiply(circuit, natural, constant(circuit, -(-(1 << bits) // divisor)))
    # On a wide board a shift carries bits in from the next word, and the mask removes them.
    node = circuit.mask(circuit.shift(product.node, -bits), circuit.repeated(2**64 - 1 >> bits))
    return add(circuit, Number(node, low - bias, high - bias), constant(circuit, bias))


def _truncated(circuit: Circuit, a: Number, b: Number) -> Number:
    """`//`, which rounds towards zero."""
    size = _floored(circuit, _absolute(circuit, a), _absolute(circuit, b))
    is_negative = compare(circuit, "<" if b.low > 0 else ">", a, constant(circuit, 0))
    return _chosen(circuit, is_negative, _negative(circuit, size), size)


def _remainder(circuit: Circuit, a: Number, b: Number, *, floors: bool) -> Number:
    """`mod`, which has the sign of the divisor, or else `rem`, which has that of the dividend."""
    quotient = (_floored if floors else _truncated)(circuit, a, b)
    left = subtract(circuit, a, multiply(circuit, quotient, b))
    signed, most = b if floors else a, abs(b.low) - 1
    return left.within(-most if signed.low < 0 else 0, most if signed.high > 0 else 0)


def _bounded(node: Node, low: int, high: int) -> Number:
    if max(-low, high) >= 2**63:
        raise NoInstructionError("an integer may not fit in 64 bits")
    return Number(node, low, high)


_FUNCTIONS: dict[Indicator, Callable[..., Number]] = {
    ("+", 1): lambda _, a: a,
    ("-", 1): _negative,
    ("abs", 1): _absolute,
    ("sign", 1): _sign,
    ("+", 2): add,
    ("-", 2): subtract,
    ("*", 2): multiply,
    ("max", 2): maximum,
    ("min", 2): minimum,
    ("div", 2): _floored,
    ("//", 2): _truncated,
    ("mod", 2): partial(_remainder, floors=True),
    ("rem", 2): partial(_remainder, floors=False),
}
