"""Converting between an integer and its one-hot form, which has a bit for each value.

Each direction takes a few gates for each binary digit of the integer, rather than for each value.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import reduce
from operator import or_

from zenith.engine.ir.circuit import ONES, ZERO, Node, Op
from zenith.engine.ir.words import EMPTY, Word, always
from zenith.engine.relations import numbers
from zenith.engine.relations.broadcast import BoardWordBuilder
from zenith.engine.relations.numbers import Number


def encoded(words: BoardWordBuilder, bits: Mapping[int, Word]) -> Number:
    """The value whose bit is set, provided that exactly one is."""
    circuit, low, high = words.circuit, min(bits), max(bits)
    digits = []
    for digit in range((high - low).bit_length()):
        digits.append(circuit.mask(_having(words, bits, digit, 1), circuit.repeated(1 << digit)))
    above = Number(reduce(circuit.either, digits, ZERO), 0, high - low)
    return numbers.add(circuit, above, numbers.constant(circuit, low))


def union(words: BoardWordBuilder, bits: Iterable[Word]) -> Word:
    """Some bits of a register. Its slots that need the same mask are joined first, and share it."""
    masks: dict[Node, int] = defaultdict(int)
    for bit in bits:
        masks[bit.node] |= bit.mask
    alike = defaultdict(list)
    for node, mask in masks.items():
        alike[mask].append(Word(node, 0, mask))
    return words.either(map(words.either, alike.values()))


def has_several(words: BoardWordBuilder, bits: Mapping[int, Word]) -> Node:
    """The truth value of two bits or more being set, since their values then differ in a digit."""
    tests = [ZERO]
    for digit in range((max(bits) - min(bits)).bit_length()):
        halves = (_having(words, bits, digit, value) for value in (0, 1))
        tests.append(words.circuit.both(*halves))
    return reduce(words.circuit.either, tests)


def decoded(words: BoardWordBuilder, number: Number, lanes: Mapping[int, int]) -> Word:
    """The lanes of the value that the number has, if it has one of those given."""
    circuit = words.circuit
    lanes = {value: own for value, own in lanes.items() if number.low <= value <= number.high}
    if not lanes:
        return EMPTY
    low, high, every = min(lanes), max(lanes), reduce(or_, lanes.values())
    word = words.both(always(every), Word(is_between(words, number, low, high), 0, every))
    for digit in range((high - low).bit_length()):
        having = reduce(or_, (own for value, own in lanes.items() if value >> digit & 1), 0)
        is_one = circuit.test(Op.ANY, circuit.mask(number.node, circuit.repeated(1 << digit)))
        # Lanes are only ever taken away, so that a relaxed program keeps them all.
        word = words.without(word, Word(is_one, 0, every & ~having))
        word = words.without(word, Word(circuit.without(ONES, is_one), 0, having))
    return word


def is_between(words: BoardWordBuilder, number: Number, low: int, high: int) -> Node:
    circuit = words.circuit
    if low == high:
        return numbers.compare(circuit, "=:=", number, numbers.constant(circuit, low))
    above = numbers.compare(circuit, ">=", number, numbers.constant(circuit, low))
    return circuit.both(
        above, numbers.compare(circuit, "=<", number, numbers.constant(circuit, high))
    )


def _having(words: BoardWordBuilder, bits: Mapping[int, Word], digit: int, wanted: int) -> Node:
    """Whether a bit is set whose value, counted from the least, has the wanted binary digit."""
    low = min(bits)
    chosen = (word for value, word in bits.items() if value - low >> digit & 1 == wanted)
    return words.any(union(words, chosen)).node
