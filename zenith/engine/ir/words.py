"""Lazy bitboards, called words: a shift or a mask emits no gate until an operation needs it."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from zenith.engine.ir.circuit import ONES, Circuit, Node, shifted


class Word(NamedTuple):
    """A lazy bitboard: a node's value, moved up by `shift` and cut to the lanes of `mask`."""

    node: Node
    shift: int
    mask: int

    def masked(self, lanes: int) -> "Word":
        return Word(self.node, self.shift, self.mask & lanes)


EMPTY = Word(ONES, 0, 0)


def always(lanes: int) -> Word:
    return Word(ONES, 0, lanes)


class WordBuilder:
    """Set operations on lazy bitboards, which add gates to the circuit as they go."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit

    def at(self, node: Node, shift: int, lanes: int) -> Word:
        """A node, shifted and masked."""
        return self.translated(Word(node, 0, self.circuit.support[node]), shift).masked(lanes)

    def translated(self, word: Word, distance: int) -> Word:
        shift = 0 if word.node in self.circuit.uniform else word.shift + distance
        return Word(word.node, shift, shifted(word.mask, distance))

    def both(self, a: Word, b: Word) -> Word:
        mask = a.mask & b.mask
        if not mask:
            return EMPTY
        # Shift the simpler operand: the shifts of an input serve many formulas.
        if self._rank(a) < self._rank(b):
            a, b = b, a
        return Word(self.circuit.both(a.node, self._aligned(b, a.shift)), a.shift, mask)

    def without(self, a: Word, b: Word) -> Word:
        if not a.mask & b.mask:
            return a
        if b.node == ONES or a[:2] == b[:2]:
            return a.masked(~b.mask)
        frame = 0 if a.node in self.circuit.uniform else a.shift
        return Word(self.circuit.without(a.node, self._exact(b, frame, a.mask)), frame, a.mask)

    def either(self, words: Iterable[Word]) -> Word:
        masks: dict[tuple[Node, int], int] = {}
        for node, shift, mask in words:
            if mask:
                masks[node, shift] = masks.get((node, shift), 0) | mask
        distinct = [Word(*place, mask) for place, mask in masks.items()]
        if len(distinct) <= 1:
            return distinct[0] if distinct else EMPTY
        # Outside a loop the plain shifts are better, as other formulas share them.
        if self.circuit.within[distinct[0].node] and (ray := self._doubled(distinct)):
            return ray
        shifts = {word.shift for word in distinct}
        return self.either_at(distinct, shifts.pop() if len(shifts) == 1 else 0)

    def either_at(self, words: Sequence[Word], frame: int) -> Word:
        """The union, as a node that is yet to be shifted by `frame`, which must lose no lane."""
        mask = reduce(or_, [word.mask for word in words])
        nodes = (self._exact(word, frame, mask) for word in words)
        return Word(reduce(self.circuit.either, nodes), frame, mask)

    def exact(self, word: Word) -> Word:
        """The same word with its mask applied now, once for all that will be built on it."""
        return (
            word if word.node in self.circuit.uniform else word._replace(node=self.unshifted(word))
        )

    def node(self, word: Word) -> Node:
        """A node that equals the word."""
        return self._exact(word, 0, self.circuit.full)

    def unshifted(self, word: Word) -> Node:
        """A node with the word's bits, though perhaps in other lanes."""
        return self.circuit.mask(word.node, shifted(word.mask, -word.shift))

    def _doubled(self, words: list[Word]) -> Word | None:
        """The union in a few doublings, if the words are one node at each step along a ray."""
        if len(words) < 4:
            return None
        words = sorted(words, key=lambda word: abs(word.shift))
        union, covered = words[0], words[:1]
        while len(covered) < len(words):
            following = words[len(covered)]
            distance = following.shift - words[0].shift
            further = (self.translated(word, distance).masked(following.mask) for word in covered)
            covered = [*covered, *(word for word in further if word.mask)]
            if following not in covered or covered != words[: len(covered)]:
                return None
            union = self.either([union, self.translated(union, distance).masked(following.mask)])
        return union

    def _rank(self, word: Word) -> tuple[bool, int, int]:
        is_bitboard = word.node not in self.circuit.uniform
        return is_bitboard, self.circuit.depth[word.node], -word.shift

    def _aligned(self, word: Word, frame: int) -> Node:
        if word.node in self.circuit.uniform:
            return word.node
        return self.circuit.shift(word.node, word.shift - frame)

    def _exact(self, word: Word, frame: int, lanes: int) -> Node:
        """A node that equals the word on the given lanes, once it is shifted by `frame`."""
        node = self._aligned(word, frame)
        if self.circuit.support[node] & shifted(lanes & ~word.mask, -frame):
            return self.circuit.mask(node, shifted(word.mask, -frame))
        return node
