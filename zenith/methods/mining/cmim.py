"""CMIM: selecting patterns by conditional mutual information, in rounds as LCM finds them."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards
from zenith.errors import RunError
from zenith.methods.mining import _cmim
from zenith.methods.mining.database import Database, Patterns
from zenith.methods.mining.lcm import Branches, Miner, PatternFilter, patterns_of
from zenith.methods.mining.settings import MiningSettings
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


_TASKS_A_STEP = 64
"""LCM's tasks in a step. It fixes the patterns' order, so it is the same for any `--jobs`."""
_SETS_A_ROUND = 32
_LAST_SETS = 5
"""As in the paper, the last selection is from a pool of at most this many sets."""


class Frontier(NamedTuple):
    """The branches that LCM has yet to search, and the patterns that await selection."""

    pending: Branches
    pool: Patterns
    """The patterns that no round of selection has dropped."""
    closed: int = 0
    passed: int = 0
    """How many of the closed patterns passed the filter."""
    rounds: int = 0


class Stream:
    def __init__(
        self, database: Database, support: int, settings: MiningSettings, workers: Executor
    ) -> None:
        filters = PatternFilter(settings.gain, settings.purity, settings.cut_off * settings.screen)
        self.miner = Miner(database, support, filters)
        self._settings, self._workers = settings, workers
        self._divider = DivideAndConquer(database, settings.cut_off, settings.set_size)
        self._search = self.miner.search  # One object, so that workers are sent it once.

    def start(self) -> Frontier:
        root = self.miner.root()
        return Frontier(root, patterns_of(root[:0]))

    def step(self, flow: Frontier) -> Frontier | None:
        """The progress after one step, or None once the pool is ready for the last selection."""
        sets = _SETS_A_ROUND if len(flow.pending) else _LAST_SETS
        if not self._settings.plain and len(flow.pool) > sets * self._settings.set_size:
            rng = np.random.default_rng([self._settings.seed, flow.rounds])
            pool = self._divider.thinned(flow.pool, rng, self._workers)
            return flow._replace(pool=pool, rounds=flow.rounds + 1)
        return self._mined(flow) if len(flow.pending) else None

    def _mined(self, flow: Frontier) -> Frontier:
        """One step of LCM. Taking the newest, deepest branches first keeps the stack short."""
        waiting, taken = flow.pending[:-_TASKS_A_STEP], flow.pending[-_TASKS_A_STEP:]
        counts, found, pending = zip(*self._workers.map(self._search, list(taken)), strict=True)
        new = patterns_of(np.vstack(found))
        pool = np.vstack([flow.pool, new])
        if pool.nbytes > limits.POOL_BYTES:
            raise RunError(
                f"the {len(pool):,} patterns that wait for selection are past the limit of"
                f" {limits.POOL_BYTES // 2**20} MB: raise --support, or leave out --plain"
            )
        figures = flow.closed + sum(counts), flow.passed + len(new), flow.rounds
        return Frontier(np.vstack([waiting, *(each[::-1] for each in pending)]), pool, *figures)
