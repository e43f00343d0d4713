"""Words on a board: moving them along its axes, and spreading them."""

from collections.abc import Iterable

from zenith.engine.ir.circuit import Circuit, Node, Op
from zenith.engine.ir.words import Word, Words
from zenith.engine.relations.board import Board

Origins = dict[Word, tuple[Word, frozenset[int]]]
"""For some words, the word that each was spread from, and along which axes."""


class BoardWords(Words):
    def __init__(self, board: Board) -> None:
        super().__init__(Circuit(board.width))
        self.board = board
        self.origins: Origins = {}

    def truth(self, node: Node) -> Word:
        return Word(node, 0, self.board.lanes)

    def moved(self, word: Word, axis: int, steps: int) -> Word:
        """The word moved along an axis, losing what falls off the board."""
        if not steps:
            return word
        kept = word.masked(self.board.room(axis, steps))
        return self.translated(kept, steps * self.board.strides[axis])

    def spread(self, word: Word, axes: Iterable[int]) -> Word:
        """Set each lane that has a set lane in line with it along the axes."""
        # Spreading along one axis and later along the rest needs only one test of the first word.
        source, done = self.origins.get(word, (word, frozenset()))
        covered = done.union(axes)
        if word.mask and len(covered) == len(self.board.axes):
            return self.any(source)
        for axis in sorted(covered - done):
            word = self._along(word, axis)
        self.origins[word] = source, covered
        return word

    def any(self, word: Word) -> Word:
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
