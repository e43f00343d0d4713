"""LCM: mining frequent closed patterns in short resumable tasks, and estimating their number."""

import sys
import time
from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards, Floats
from zenith.engine.states.rows import packed
from zenith.methods.mining import _lcm
from zenith.methods.mining.database import Database, Patterns

Branches = Bitboards
"""Rows of a closed pattern, the items that may extend it, and its support."""

_WORK_A_TASK = 10**9
"""A task's work in words of bitsets, about 0.3 s. Counting it, not timing it, makes runs repeat."""
_WORDS_A_TASK = 2**15
"""The most words that the patterns found by one task may fill."""


class PatternFilter(NamedTuple):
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
    filters: PatternFilter = PatternFilter()
    work: int = _WORK_A_TASK

    def root(self) -> Branches:
        """The root of the search tree. Its pattern appears everywhere, and is not reported."""
        columns = self.database.columns
        constant = (columns[1:] == columns[0]).all(axis=1)[None]
        support = np.array([[len(self.database)]], np.uint64)
        return np.hstack([packed(constant), packed(~constant), support])

    def search(self, branch: Branches) -> TaskResult:
        """Do one task's work on a branch."""
        return self._search(branch, self.filters, self.work, levels=self.database.items)

    def children(self, branch: Branches) -> Branches:
        """A branch's children, whether or not they would pass the filter."""
        return self._search(branch, PatternFilter(), sys.maxsize, levels=1).found

    def task_results(self) -> Iterator[TaskResult]:
        """The whole search, in this process."""
        stack = list(self.root())
        while stack:
            yield (result := self.search(stack.pop()))
            stack += list(result.pending[::-1])

    def _search(
        self, branch: Branches, filters: PatternFilter, work: int, levels: int
    ) -> TaskResult:
        database, size, width = self.database, len(self.database), len(branch)
        found = np.empty((max(_WORDS_A_TASK // width, database.items), width), np.uint64)
        pending = np.empty((database.items, width), np.uint64)
        arrays = database.rows, np.ascontiguousarray(branch), found, pending
        # No extension of a pattern with too few of either label could be both frequent and pure.
        least = self.support, int(self.filters.purity * self.support)
        tests = size * filters.gain, filters.purity, size * filters.screen
        closed, kept, left = _lcm.mine(*database.for_c(), *arrays, *least, *tests, work, levels)
        return TaskResult(closed, found[:kept].copy(), pending[:left].copy())


def patterns_of(branches: Branches) -> Patterns:
    return np.ascontiguousarray(branches[:, : branches.shape[1] // 2])


_SAMPLE = 400
_SHARES = (0.03, 0.04, 0.05, 0.07, 0.1, 0.14, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
"""The supports to try, as shares of the positions. The first is the paper's."""
_QUICKLY_MINED = 10_000_000
_TRIAL_TASKS = 3
_HOUR = 3600
_UNITS = {"years": 365 * 24 * _HOUR, "days": 24 * _HOUR, "hours": _HOUR, "minutes": 60}


def closed_patterns(miner: Miner) -> float:
    """Knuth's estimate of the size of a search tree, from a weighted sample of each level."""
    support, rng = miner.support, np.random.default_rng(0)
    level, weights, total = miner.root(), np.ones(1), 0.0
    while len(level):
        children = list(map(miner.children, level))
        weights = weights.repeat(list(map(len, children)))
        total += weights.sum()
        chances = _chances(weights * np.concatenate([_subtree_sizes(b, support) for b in children]))
        kept = rng.random(len(chances)) < chances
        level, weights = np.vstack(children)[kept], weights[kept] / chances[kept]
    return float(total)


def modest_support(database: Database) -> int:
    """The lowest of some round supports at which mining takes only seconds."""
    supports = [max(1, round(share * len(database))) for share in _SHARES]
    miners = [Miner(database, support) for support in supports]
    return supports[bisect_left(miners, True, key=lambda m: closed_patterns(m) < _QUICKLY_MINED)]


def warning(miner: Miner, expected: float, workers: int) -> str | None:
    """A warning if mining will take over an hour, judged by timing a few tasks."""
    if expected < _QUICKLY_MINED:
        return None
    started = time.perf_counter()
    closed = sum(each.closed for each in islice(miner.task_results(), _TRIAL_TASKS))
    seconds = (time.perf_counter() - started) * expected / max(closed, 1) / workers
    if seconds < _HOUR:
        return None
    unit, length = next((unit, n) for unit, n in _UNITS.items() if seconds > 2 * n)
    rounded = float(f"{seconds / length:.2g}")
    return (
        f"a support of {miner.support:,} gives about {expected:.1e} closed patterns, and mining"
        f" them would take about {rounded:g} {unit}; stop with Ctrl-C, and raise --support"
    )


def _subtree_sizes(children: Branches, support: int) -> Floats:
    """A guess at each child's subtree size, from its support and its number of later siblings."""
    later, slack = np.arange(len(children))[::-1], np.log(children[:, -1] / support)
    sizes: Floats = later ** (1 + np.minimum(slack, 2)) * (0.1 + slack)
    return sizes


def _chances(sizes: Floats) -> Floats:
    if np.count_nonzero(sizes) <= _SAMPLE:
        return (sizes > 0).astype(np.float64)
    chances: Floats = np.minimum(_SAMPLE * sizes / sizes.sum(), 1)
    return chances
