"""CMIM: greedy selection of patterns by conditional mutual information with the label."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards
from zenith.methods.mining import _cmim
from zenith.methods.mining.database import Database, Patterns
from zenith.parallel.executor import Executor

_CHUNK = 20_000
"""The number of patterns in one call to C. Ctrl-C takes effect between calls."""


class Choice(NamedTuple):
    position: int
    information: float
    """The least mutual information with the label given any one earlier choice, in bits."""


def choices(database: Database, patterns: Patterns, cut_off: float) -> Iterator[Choice]:
    """The paper's equation 2, while the best pattern's information is above the cut-off."""
    # To be given a pattern that appears everywhere is to be given nothing.
    choice = _LazyScores(database, patterns, cut_off).best_after(database.columns[0])
    scores = _LazyScores(database, patterns, cut_off)
    while choice:
        yield choice
        choice = scores.best_after(database.covers(patterns[[choice.position]])[0])


class DivideAndConquer(NamedTuple):
    """The paper's divide and conquer: each of some random sets keeps what CMIM chooses from it."""

    database: Database
    cut_off: float
    set_size: int

    def thinned(self, patterns: Patterns, rng: np.random.Generator, workers: Executor) -> Patterns:
        """The patterns that remain after one round of CMIM on random sets."""
        shuffled = rng.permutation(patterns)
        sets = np.array_split(shuffled, -(-len(patterns) // self.set_size))
        return np.vstack(workers.map(self._survivors, sets))

    def _survivors(self, patterns: Patterns) -> Patterns:
        """CMIM's choices from a set: at most half, so the rounds end whatever the cut-off."""
        best = islice(choices(self.database, patterns, self.cut_off), (len(patterns) + 1) // 2)
        return patterns[[choice.position for choice in best]]


class _LazyScores:
    """Lazily evaluated scores: C updates a pattern's score only if it could be the best."""

    def __init__(self, database: Database, patterns: Patterns, cut_off: float) -> None:
        self._database, self._threshold = database, cut_off * len(database)
        self._patterns = np.ascontiguousarray(patterns)
        self._scores, self._seen = np.full(len(patterns), np.inf), np.zeros(len(patterns), np.int64)
        self._covers, self._tallies = bytearray(), bytearray()

    def best_after(self, cover: Bitboards) -> Choice | None:
        """The next choice, given the cover of the pattern that was chosen last."""
        self._covers += cover.tobytes()
        self._tallies += self._database.tallies(cover).tobytes()
        best, threshold, chosen = None, self._threshold, (self._covers, self._tallies)
        for start in range(0, len(self._patterns), _CHUNK):
            own = slice(start, start + _CHUNK)
            arrays = self._patterns[own], self._scores[own], self._seen[own]
            if (found := _cmim.best(*self._database.for_c(), *arrays, *chosen, threshold)) >= 0:
                best, threshold = start + found, self._scores[start + found]
        return None if best is None else Choice(best, float(threshold) / len(self._database))
