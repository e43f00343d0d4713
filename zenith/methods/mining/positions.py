"""Positions labelled as won or lost for the first role, and holding some out for testing."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.arrays import Bitboards, Flags, Integers
from zenith.engine.states.layout import Layout
from zenith.logic.terms import indicator

Boards = NDArray[np.void]
TURN = ("to_move", 1)
"""As in the paper, no base feature says whose turn it is."""
FOLDS = 5
"""One game in this many is held out."""


class Positions(NamedTuple):
    states: Bitboards
    results: Integers
    """1 for a win, 0 for a draw and -1 for a loss."""
    sources: Integers
    """A number that the positions of one game share."""

    @property
    def won(self) -> Flags:
        return self.results > 0

    @classmethod
    def joined(cls, parts: Sequence["Positions"]) -> "Positions":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def only(self, chosen: Flags | Integers) -> "Positions":
        return Positions(self.states[chosen], self.results[chosen], self.sources[chosen])

    def sample(self, most: int, rng: np.random.Generator) -> "Positions":
        return self.only(np.sort(rng.permutation(len(self.states))[:most]))


def split(layout: Layout, positions: Positions) -> tuple[Positions, Positions]:
    """Positions to train on, and those of other games to test on.

    A board that occurs in both parts goes to one by its hash, as most do in a small game.
    """
    boards, is_held = boards_of(layout, positions.states), positions.sources % FOLDS == 0
    numbers = np.unique(boards, return_inverse=True)[1]
    shared = np.isin(numbers, np.intersect1d(numbers[is_held], numbers[~is_held]))
    kept = np.ones(len(boards), np.bool_)
    kept[shared] = (hashes(boards[shared]) % FOLDS == 0) == is_held[shared]
    training = positions.only(kept & ~is_held)
    return training, unseen(layout, positions.only(kept & is_held), training)


def unseen(layout: Layout, test: Positions, training: Positions) -> Positions:
    """The test's positions, without the boards that training has, and each board only once."""
    boards = boards_of(layout, np.vstack([training.states, test.states]))
    firsts = np.unique(boards, return_index=True)[1] - len(training.states)
    return test.only(np.sort(firsts[firsts >= 0]))


def boards_of(layout: Layout, states: Bitboards) -> Boards:
    """The states without their turns, each as one value."""
    turns = [n for n, fluent in enumerate(layout.theory.fluents) if indicator(fluent) == TURN]
    return (states & ~layout.pack([turns])).view(f"V{8 * layout.words}")[:, 0]


def hashes(boards: Boards) -> Integers:
    return np.array(list(map(zlib.crc32, boards.tolist())), np.int64)
