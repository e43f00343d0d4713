"""Mining frequent closed patterns, in short tasks that can be shared out and saved."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zenith.engine.states.rows import packed
from zenith.methods.mining import _lcm
from zenith.methods.mining.database import Database, Patterns

Branches = NDArray[np.uint64]
"""Rows of a closed pattern, the items that may extend it, and its support."""

_WORK_A_TASK = 10**9
"""Words of bitsets, which take about a third of a second. Work is counted so that runs repeat."""
_WORDS_A_TASK = 2**15
"""Of the patterns found."""


class Sieve(NamedTuple):
    """What a closed pattern needs to go on to selection. Information is in bits a position."""

    gain: float = 0
    """The least mutual information with the label."""
    purity: float = 0
    """The least share of its positions that have its commoner label."""
    screen: float = 0
    """If above 0, what it must add to each pattern that has one item fewer, appears in more
    positions, and passes the two tests above."""


class Harvest(NamedTuple):
    closed: int
    """How many closed patterns were met."""
    found: Branches
    """Those that passed the sieve."""
    pending: Branches
    """What is left of the task."""


class Miner(NamedTuple):
    database: Database
    support: int
    sieve: Sieve = Sieve()
    work: int = _WORK_A_TASK

    def root(self) -> Branches:
        """The one branch that holds all others. Its pattern appears everywhere, and is left out."""
        columns = self.database.columns
        constant = (columns[1:] == columns[0]).all(axis=1)[None]
        support = np.array([[len(self.database)]], np.uint64)
        return np.hstack([packed(constant), packed(~constant), support])

    def search(self, branch: Branches) -> Harvest:
        """Do one task's work on a branch."""
        return self._search(branch, self.sieve, self.work, levels=self.database.items)

    def children(self, branch: Branches) -> Branches:
        """The branches just below one, whether or not they would pass the sieve."""
        return self._search(branch, Sieve(), sys.maxsize, levels=1).found

    def harvests(self) -> Iterator[Harvest]:
        """The whole search, in this process."""
        stack = list(self.root())
        while stack:
            yield (harvest := self.search(stack.pop()))
            stack += list(harvest.pending[::-1])

    def _search(self, branch: Branches, sieve: Sieve, work: int, levels: int) -> Harvest:
        database, size, width = self.database, len(self.database), len(branch)
        found = np.empty((max(_WORDS_A_TASK // width, database.items), width), np.uint64)
        pending = np.empty((database.items, width), np.uint64)
        arrays = database.rows, np.ascontiguousarray(branch), found, pending
        # No extension of a pattern with too few of either label could be both frequent and pure.
        least = self.support, int(self.sieve.purity * self.support)
        tests = size * sieve.gain, sieve.purity, size * sieve.screen
        closed, kept, left = _lcm.mine(*database.for_c(), *arrays, *least, *tests, work, levels)
        return Harvest(closed, found[:kept].copy(), pending[:left].copy())


def patterns_of(branches: Branches) -> Patterns:
    return np.ascontiguousarray(branches[:, : branches.shape[1] // 2])
