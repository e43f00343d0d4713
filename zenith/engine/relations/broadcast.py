"""Shifting a bitboard along the board's axes, and broadcasting its bits along them."""

from collections.abc import Iterable

from zenith.engine.ir.circuit import ZERO, Circuit, Node, Op, shifted
from zenith.engine.ir.words import EMPTY, Word, WordBuilder
from zenith.engine.relations.board import Board

Origins = dict[Word, tuple[Word, frozenset[int]]]
"""For each broadcast word, its source and the axes along which that was broadcast."""


class BoardWordBuilder(WordBuilder):
    def __init__(self, board: Board) -> None:
        super().__init__(Circuit(board.width))
        self.board = board
        self.origins: Origins = {}

    def truth(self, node: Node) -> Word:
        return EMPTY if node == ZERO else Word(node, 0, self.board.lanes)

    def moved(self, word: Word, axis: int, steps: int) -> Word:
        """The word moved along an axis, losing what falls off the board."""
        if not steps:
            return word
        node, shift, mask = word
        distance = steps * self.board.strides[axis]
        shift = 0 if node in self.circuit.uniform else shift + distance
        return Word(node, shift, shifted(mask & self.board.room(axis, steps), distance))

    def broadcast(self, word: Word, axes: Iterable[int]) -> Word:
        """Set each lane that has a set lane in line with it along the axes."""
        # Broadcasting along one axis and later along the rest needs one test of the first word.
        source, done = self.origins.get(word, (word, frozenset()))
        covered = done.union(axes)
        if word.mask and len(covered) == len(self.board.axes):
            return self.any(source)
        for axis in sorted(covered - done):
            word = self._along(word, axis)
        self.origins[word] = source, covered
        return word

    def any(self, word: Word) -> Word:
        if not word.mask:
            return EMPTY
        if word.node in self.circuit.uniform:
            return self.truth(word.node)
        return self.truth(self.circuit.test(Op.ANY, self.unshifted(word)))

    def _along(self, word: Word, axis: int) -> Word:
        doublings = [1 << i for i in range((len(self.board.axes[axis]) - 1).bit_length())]
        if word.mask & ~self.board.at[axis][0]:
            for steps in doublings:
                word = self.either([word, self.moved(word, axis, -steps)])
        word = word.masked(self.board.at[axis][0])
        for steps in doublings:
            word = self.either([word, self.moved(word, axis, steps)])
        return word
