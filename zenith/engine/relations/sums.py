"""Adding up a number over the tuples of some rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from zenith.engine.ir.circuit import Node
from zenith.engine.ir.words import Word
from zenith.engine.relations import numbers, one_hot
from zenith.engine.relations.algebra import Algebra
from zenith.engine.relations.broadcast import BoardWordBuilder
from zenith.engine.relations.numbers import Number
from zenith.engine.relations.relation import Key, axes_of

Addend = tuple[Key, Word, Number]
"""A row, and what each of its tuples adds."""


def weighted_total(algebra: Algebra, addends: Iterable[Addend]) -> Number:
    registers: dict[Node, Mapping[int, Word]] = {}
    terms = []
    for key, word, weight in addends:
        bits = algebra.one_hot.get((weight.node, word.node))
        is_one_tuple = (word.mask & algebra.board.representatives(axes_of(key))).bit_count() == 1
        if bits and is_one_tuple and min(bits) >= 0 and weight.node not in registers:
            registers[weight.node] = bits
        else:
            terms.append(numbers.multiply(algebra.circuit, algebra.size(key, word), weight))
    if registers:
        terms.append(_by_digits(algebra.words, list(registers.values())))
    return numbers.total(algebra.circuit, terms)


def _by_digits(words: BoardWordBuilder, registers: Sequence[Mapping[int, Word]]) -> Number:
    """The sum of some one-hot registers, with one popcount for each binary digit of them all."""
    circuit, terms = words.circuit, []
    for digit in range(max(map(max, registers)).bit_length()):
        lanes: dict[Node, int] = defaultdict(int)
        for bits in registers:
            having = one_hot.union(words, (bits[value] for value in bits if value >> digit & 1))
            lanes[having.node] |= having.mask
        counts = (numbers.popcount(words, Word(node, 0, mask)) for node, mask in lanes.items())
        place = numbers.constant(circuit, 1 << digit)
        terms.append(numbers.multiply(circuit, numbers.total(circuit, counts), place))
    return numbers.total(circuit, terms).within(0, sum(map(max, registers)))
