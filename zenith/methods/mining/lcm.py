"""LCM: mining frequent closed patterns, in short tasks that can be shared out and saved."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards
from zenith.engine.states.rows import packed
from zenith.methods.mining import _lcm
from zenith.methods.mining.database import Database, Patterns

Branches = Bitboards
"""Rows of a closed pattern, the items that may extend it, and its support."""

_WORK_A_TASK = 10**9
"""A task's work in words of bitsets, about 0.3 s. Counting it, not timing it, makes runs repeat."""
_WORDS_A_TASK = 2**15
"""The most words that the patterns found by one task may fill."""


class Sieve(NamedTuple):
    """The tests that a closed pattern must pass to reach selection. Information is in bits."""

    gain: float = 0
    """The least mutual information with the label."""
    purity: float = 0
    """The least share of a pattern's positions that have its commoner label."""
    screen: float = 0
    """If above 0, the least gain over each pattern that has one item fewer, appears in more
    positions, and passes the two tests above."""


class TaskResult(NamedTuple):
    closed: int
    """How many closed patterns were met."""
    found: Branches
    """The closed patterns that passed the filter."""
    pending: Branches
    """The branches that the task left unsearched."""


class Miner(NamedTuple):
    database: Database
    support: int
    sieve: Sieve = Sieve()
    work: int = _WORK_A_TASK

    def root(self) -> Branches:
        """The root of the search tree. Its pattern appears everywhere, and is not reported."""
        columns = self.database.columns
        constant = (columns[1:] == columns[0]).all(axis=1)[None]
        support = np.array([[len(self.database)]], np.uint64)
        return np.hstack([packed(constant), packed(~constant), support])

    def search(self, branch: Branches) -> TaskResult:
        """Do one task's work on a branch."""
        return self._search(branch, self.sieve, self.work, levels=self.database.items)

    def children(self, branch: Branches) -> Branches:
        """A branch's children, whether or not they would pass the filter."""
        return self._search(branch, Sieve(), sys.maxsize, levels=1).found

    def harvests(self) -> Iterator[TaskResult]:
        """The whole search, in this process."""
        stack = list(self.root())
        while stack:
            yield (harvest := self.search(stack.pop()))
            stack += list(harvest.pending[::-1])

    def _search(self, branch: Branches, sieve: Sieve, work: int, levels: int) -> TaskResult:
        database, size, width = self.database, len(self.database), len(branch)
        found = np.empty((max(_WORDS_A_TASK // width, database.items), width), np.uint64)
        pending = np.empty((database.items, width), np.uint64)
        arrays = database.rows, np.ascontiguousarray(branch), found, pending
        # No extension of a pattern with too few of either label could be both frequent and pure.
        least = self.support, int(self.sieve.purity * self.support)
        tests = size * sieve.gain, sieve.purity, size * sieve.screen
        closed, kept, left = _lcm.mine(*database.for_c(), *arrays, *least, *tests, work, levels)
        return TaskResult(closed, found[:kept].copy(), pending[:left].copy())


def patterns_of(branches: Branches) -> Patterns:
    return np.ascontiguousarray(branches[:, : branches.shape[1] // 2])
